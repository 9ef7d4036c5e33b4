#include "criteria/windowed/windowed_contest.hpp"

namespace cbs {
namespace {

class WindowedContest final : public Contest {
 public:
  WindowedContest(const OpenCoordinate& open, Memory& memory, const ForcedScreens& forced) : arena_(open, memory) {
    if (memory.settings.rule == WindowedRule::inherited_max) {
      for (size_t s = 0; s < memory.counters.size(); ++s) inherit(s);
    }
    for (const Leg& leg : route_of(open, arena_.neighbourhood.companions, memory, forced)) {
      Screen* screen = screens_.emplace_back(leg.make(arena_, leg.problem)).get();
      for (size_t round = 0; round < screen->rounds(); ++round) stages_.push_back({screen, round});
      grain_ = std::max(grain_, screen->grain());
    }
  }

  size_t stages() const override { return stages_.size(); }
  size_t batch(size_t stage) const override { return stages_[stage].screen->batch(); }
  bool takes_all_threads(size_t stage) const override {
    return stage < stages() && stages_[stage].screen->takes_all_threads();
  }
  size_t grain() const override { return grain_; }
  size_t capacity() const override { return arena_.standings->capacity(); }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    for (const auto& screen : screens_) screen->enter(candidates.size());
    return fresh_trials(candidates, arena_.standings->enter(candidates.size()));
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    const Stage& stage = stages_[trials.front().stage];
    if (!stage.screen->raise(stage.round, trials, cutoffs)) return;
    for (Trial& trial : trials) {
      ++trial.stage;
      trial.position = 0;
    }
  }

  Rational score(const Trial& trial) const override { return arena_.standings->score(trial, trial.stage == stages()); }
  bool reaches(const Trial& trial, const Rational& value) const override {
    return arena_.standings->reaches(trial, value);
  }

 private:
  struct Stage {
    Screen* screen;
    size_t round;
  };

  void inherit(size_t s) {
    const Scope& scope = arena_.memory.settings.scope;
    const size_t j = arena_.j;
    std::vector<Projection> inside;
    for (size_t a = j - std::min({j, scope.window(2, j), scope.reach()}); a < j; ++a) {
      inside.push_back({a});
      for (size_t b = a + 1; b < j && arena_.memory.counters[s].size() > 1; ++b) inside.push_back({a, b});
    }
    const auto value_of = [&](const Projection& own) {
      return arena_.memory.counters[s][own.size() - 1].largest({arena_.neighbourhood.settled, own});
    };
    for (const CbValue* value : arena_.of_settled<CbValue>(inside, s, value_of))
      arena_.standings->note_floor(s, *value);
  }

  Arena arena_;
  std::vector<std::unique_ptr<Screen>> screens_;
  std::vector<Stage> stages_;
  size_t grain_ = 1;
};

class WindowedRacer final : public Racer {
 public:
  WindowedRacer(const WindowedSettings& settings, const ForcedScreens& forced) : memory_(settings), forced_(forced) {}

  std::unique_ptr<Contest> open(const OpenCoordinate& open) override {
    ++memory_.step;
    return std::make_unique<WindowedContest>(open, memory_, forced_);
  }

 private:
  Memory memory_;
  const ForcedScreens& forced_;
};

}  // namespace

std::unique_ptr<Racer> windowed_racer(const WindowedSettings& settings, const ForcedScreens& forced) {
  return std::make_unique<WindowedRacer>(settings, forced);
}

}  // namespace cbs
