#include "search/korobov.hpp"

#include <omp.h>

#include <algorithm>

namespace cbs {
namespace {

class KorobovContest final : public Contest {
 public:
  KorobovContest(const Plan& plan, const Step& step, size_t threads) : plan_(plan), step_(step), evaluators_(threads) {}

  /// A glance at the first coordinates ranks the candidates; then each runs until it has lost.
  size_t stages() const override { return 2; }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    totals_.assign(candidates.size(), 0);
    return fresh_trials(candidates);
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    constexpr size_t kGlance = 3;
    Trial& trial = trials.front();
    std::unique_ptr<Evaluator>& evaluator = evaluators_[static_cast<size_t>(omp_get_thread_num()) % evaluators_.size()];
    if (!evaluator) evaluator = plan_.criterion().evaluator();
    Construction construction = plan_.initial();
    plan_.apply(step_, {trial.candidate, 0}, construction);
    const PointSet points = construction.points();

    const size_t end = trial.stage == 0 ? std::min(kGlance, plan_.dimensions()) : plan_.dimensions();
    Rational& total = totals_[trial.slot];
    for (; trial.position < end && trial.lower <= cutoffs.lost; ++trial.position) {
      total = plan_.criterion().accumulate(total, evaluator->unrounded_value(points, trial.position));
      // A normalized merit can fall as coordinates are added, so a partial one bounds nothing.
      if (plan_.criterion().grows() || trial.position + 1 == plan_.dimensions()) trial.lower = to_double(total);
    }
    if (trial.position == end) ++trial.stage;
  }

  Rational score(const Trial& trial) const override {
    return plan_.criterion().grows() || trial.stage == stages() ? plan_.criterion().rounded_total(totals_[trial.slot])
                                                                : 0;
  }

 private:
  const Plan& plan_;
  Step step_;
  std::vector<std::unique_ptr<Evaluator>> evaluators_;  // by thread
  std::vector<Rational> totals_;                        // by trial
};

}  // namespace

std::unique_ptr<Contest> korobov_contest(const Plan& plan, const Step& step, size_t threads) {
  return std::make_unique<KorobovContest>(plan, step, threads);
}

}  // namespace cbs
