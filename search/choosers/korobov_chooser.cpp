// The search for a Korobov lattice, which has one step: a race whose trials go through all coordinates.
#include "search/choosers/chooser.hpp"
#include "search/choosers/race.hpp"

#include <algorithm>

#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

class KorobovContest final : public Contest {
 public:
  KorobovContest(const Plan& plan, const Step& step, size_t threads) : plan_(plan), step_(step), valuers_(threads) {}

  /// A glance at the first coordinates ranks the candidates; then each runs until it has lost.
  size_t stages() const override { return 2; }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    totals_.assign(candidates.size(), 0);
    return fresh_trials(candidates);
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    constexpr size_t kGlance = 3;
    Trial& trial = trials.front();
    std::unique_ptr<Valuer>& valuer = valuers_[thread_number() % valuers_.size()];
    if (!valuer) valuer = plan_.criterion().valuer();
    Construction construction = plan_.initial();
    plan_.apply(step_, {trial.candidate, 0}, construction);
    const PointSet points = construction.points();

    const size_t end = trial.stage == 0 ? std::min(kGlance, plan_.dimensions()) : plan_.dimensions();
    Rational& total = totals_[trial.record];
    for (; trial.position < end && trial.lower <= cutoffs.lost; ++trial.position) {
      total = plan_.criterion().accumulate(total, valuer->unrounded_value(points, trial.position));
      // A normalized merit can fall as coordinates are added, so a partial one bounds nothing.
      if (plan_.criterion().traits.grows || trial.position + 1 == plan_.dimensions()) trial.lower = to_double(total);
    }
    if (trial.position == end) ++trial.stage;
  }

  Rational score(const Trial& trial) const override {
    return plan_.criterion().traits.grows || trial.stage == stages()
               ? plan_.criterion().rounded_total(totals_[trial.record])
               : 0;
  }

 private:
  const Plan& plan_;
  Step step_;
  std::vector<std::unique_ptr<Valuer>> valuers_;  // by thread
  std::vector<Rational> totals_;                  // by trial
};

class KorobovChooser final : public Chooser {
 public:
  using Chooser::Chooser;

 private:
  Valuer& valuer() override {
    if (!valuer_) valuer_ = plan_.criterion().valuer();
    return *valuer_;
  }

  void choose(const OpenStep& open, const Candidates& candidates) override {
    KorobovContest contest(plan_, open.step, threads_);
    share_out(open, candidates, 1,
              [&](const Candidates& part) { race(contest, part.list(), open.index, 0, ledger_, threads_); });
  }

  std::unique_ptr<Valuer> valuer_;
};

}  // namespace

std::unique_ptr<Chooser> korobov_chooser(const Plan& plan, Ledger& ledger, const Effort& effort) {
  return std::make_unique<KorobovChooser>(plan, ledger, effort);
}

}  // namespace cbs
