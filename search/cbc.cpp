#include "search/cbc.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "search/korobov.hpp"
#include "search/race.hpp"

namespace cbs {
namespace {

/// Learns how many candidates fit a run. Long runs prune best, since the race sees more of the field at once.
class Pace {
 public:
  explicit Pace(const Effort& effort) : target_(effort.run_seconds), least_(effort.threads), most_(4 * least_) {}

  size_t most() const { return most_; }

  template <class Work>
  void time(size_t candidates, Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const double fitting = static_cast<double>(candidates) * target_ / std::max(seconds, 1e-6);
    // A short run overstates the cost per candidate, so it lowers the limit only if it overran.
    const size_t floor = seconds > target_ ? least_ : most_;
    const size_t ceiling = std::max(floor, std::min(8 * std::max(candidates, least_), kLongestRun));
    most_ = std::clamp(static_cast<size_t>(std::min(fitting, 1e9)), floor, ceiling);
  }

 private:
  static constexpr size_t kLongestRun = size_t{1} << 18;  // bounds the memory of the trials

  double target_;
  size_t least_;
  size_t most_;
};

Alternatives alternatives_for(const Construction& construction, const Step& step, size_t count) {
  const size_t j = step.j;
  const size_t slot = step.slot;
  const auto coordinate = [&construction, j, slot](u64 candidate) {
    Coefficients trial = construction.coefficients[j];
    trial[slot] = candidate;
    return construction.coordinate(j, trial);
  };
  const Alternatives::Multiples multiples{construction.coordinate(j, Coefficients{1}), construction.base(j),
                                          construction.coefficients[j], slot};
  return {coordinate, multiples, count};
}

}  // namespace

void run_cbc(const Plan& plan, Ledger& ledger, const Effort& effort) {
  const std::unique_ptr<Assessor> assessor = plan.criterion().assessor();
  Construction construction = plan.initial();
  PointSet points = construction.points();
  Pace pace(effort);
  double expected = 0;  // neighbouring steps have similar values
  double share = 0;     // of a step's candidates, that this process has been taking

  for (size_t index = 0; index < plan.steps().size(); ++index) {
    const Step& step = plan.steps()[index];
    if (!ledger.decided(index)) {
      const std::vector<u64> candidates = plan.candidates(construction, step);
      const std::unique_ptr<Contest> contest =
          step.kind == Step::Kind::korobov
              ? korobov_contest(plan, step, effort.threads)
              : assessor->open({points, step.j, plan.end_of(step),
                                alternatives_for(construction, step, candidates.size()), effort.threads});
      size_t done = 0;
      for (;;) {
        // Every lease costs a wait, so the first claims most of what this process managed in the step before.
        const auto claim = static_cast<size_t>(done > 0 ? 0 : 0.85 * share * static_cast<double>(candidates.size()));
        const Run run = ledger.lease({index, candidates.size(), contest->grain(), pace.most(), claim});
        if (run.size() == 0) break;
        done += run.size();
        pace.time(run.size(), [&] {
          race(*contest, std::span(candidates).subspan(run.begin, run.size()), index, expected, ledger, effort.threads);
        });
        if (const auto best = ledger.best(index)) expected = to_double(best->score);
        ledger.settle(index, run);
      }
      share = std::lerp(share, static_cast<double>(done) / static_cast<double>(candidates.size()), 0.5);
    }
    const Coefficients before = construction.coefficients[step.j];
    plan.apply(step, ledger.winner(index), construction);
    if (step.kind == Step::Kind::korobov) {
      points = construction.points();
    } else if (construction.coefficients[step.j] != before) {
      points.coordinates[step.j] = construction.coordinate(step.j, construction.coefficients[step.j]);
    }
  }
}

Outcome search(const Plan& plan, size_t threads) {
  plan.criterion().require_feasible(threads);
  LocalLedger ledger;
  run_cbc(plan, ledger, {threads});
  return plan.outcome(ledger.snapshot().winners);
}

}  // namespace cbs
