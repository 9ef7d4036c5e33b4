// The shapes that have lately been the worst of some candidate. One that exposed a candidate often exposes the next,
// above all where they differ only in later digits, and it costs one histogram where a projection costs a dozen.
#pragma once

#include <mutex>

#include "criteria/screens/screen.hpp"

namespace cbs {

/// New ones turn up all the time, so the full count tries them whenever it takes up a trial.
class Culprits final : public CountingAid {
 public:
  static constexpr std::string_view kName = "culprits";
  static bool serves(const Problem& problem) { return problem.has_binary_neighbours() && !problem.is_mean; }

  /// They are kept for the coordinate's later steps, in this pass or another.
  Culprits(Arena& arena, const Problem& problem)
      : CountingAid(arena, problem), found_(arena.memory.kept<ByCoordinate>(level().size_index)[{arena.j, arena.end}]) {
    if (found_.size() > kRecent) found_.erase(found_.begin(), found_.end() - kRecent);
    hints_.culprits = this;
  }

  void enter(size_t trials) override { seen_.assign(trials, 0); }

  /// Whether one takes the trial past `pause`, or to it, where a tie may dismiss it.
  bool holds_up(Trial& trial, const Cells& cells, double pause) {
    return std::ranges::any_of(unseen(trial), [&](const Suspect& suspect) {
      const double before = trial.lower;
      standings_.note_shape(trial, level().with_digits(level_of(suspect.k)), suspect.companion,
                            arena_.neighbourhood.pairs(cells, suspect, level().points));
      return trial.lower > before && trial.lower >= pause * (1 - 4 * kDoubleSlack);
    });
  }

  /// It passes over a shape that no one histogram counts.
  void add(const Suspect& culprit) {
    if (culprit.companion == 0 || culprit.companion >= problem_.screened || level_of(culprit.k) > level().digits)
      return;
    const std::scoped_lock lock(mutex_);
    if (std::ranges::count(recent(0), culprit) == 0) found_.push_back(culprit);
  }

 private:
  using ByCoordinate = std::map<std::pair<size_t, size_t>, std::vector<Suspect>>;
  static constexpr size_t kRecent = 16;

  std::span<const Suspect> recent(size_t first) const {
    return std::span(found_).last(std::min(found_.size() - first, kRecent));
  }

  /// The latest first.
  std::vector<Suspect> unseen(const Trial& trial) {
    const std::scoped_lock lock(mutex_);
    const auto fresh = recent(std::exchange(seen_[trial.record], found_.size()));
    return {fresh.rbegin(), fresh.rend()};
  }

  std::mutex mutex_;
  std::vector<Suspect>& found_;
  std::vector<size_t> seen_;  // by trial
};

}  // namespace cbs
