#include "search/plain_search.hpp"

#include <algorithm>
#include <mutex>

#include "criteria/measures/projections.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

class PlainValuer {
 public:
  explicit PlainValuer(const Plan& plan) : plan_(plan), value_(plan.criterion().plain()) {}

  Rational operator()(Construction construction, PointSet points, const Step& step, u64 candidate,
                      const std::optional<Criterion::Enough>& enough) const {
    plan_.apply(step, {candidate, 0}, construction);
    if (step.kind != Step::Kind::korobov) {
      points.coordinates[step.j] = construction.coordinate(step.j, construction.coefficients[step.j]);
      return value_(points, step.j, plan_.end_of(step), enough);
    }
    points = construction.points();
    Rational total;
    for (size_t j = 0; j < plan_.dimensions() && !(plan_.criterion().traits.grows && enough &&
                                                   enough->reached_by(plan_.criterion().rounded_total(total)));
         ++j) {
      total = plan_.criterion().accumulate(total, value_(points, j, j + 1, std::nullopt));
    }
    return plan_.criterion().rounded_total(total);
  }

 private:
  const Plan& plan_;
  Criterion::PlainValue value_;
};

}  // namespace

Construction plain_search(const Plan& plan, const Construction* hint, size_t threads) {
  std::vector<PlainValuer> valuers;
  for (size_t thread = 0; thread < threads; ++thread) valuers.emplace_back(plan);
  Construction construction = plan.initial();
  double total = 0;
  for (const Step& step : plan.steps())
    total += plan.candidate_count(step) * plan.criterion().work(step.j, plan.end_of(step), 1);
  Meter meter("repeating the search", total);
  for (const Step& step : plan.steps()) {
    if (step.kind == Step::Kind::appraise) continue;
    std::vector<u64> candidates = plan.candidates(construction, step).list();
    if (hint != nullptr) {
      const u64 likely = step.kind == Step::Kind::korobov ? hint->multiplier() : hint->coefficients[step.j][step.slot];
      std::stable_partition(candidates.begin(), candidates.end(), [&](u64 candidate) { return candidate == likely; });
    }
    const PointSet points = construction.points();
    Choice best{candidates.front(), valuers.front()(construction, points, step, candidates.front(), std::nullopt)};
    std::mutex mutex;
    parallel_for(candidates.size() - 1, threads, [&](size_t i, size_t thread) {
      std::unique_lock lock(mutex);
      const u64 candidate = candidates[i + 1];
      const Criterion::Enough enough{best.score, candidate > best.candidate};
      lock.unlock();
      const Choice choice{candidate, valuers[thread](construction, points, step, candidate, enough)};
      meter.add(plan.criterion().work(step.j, plan.end_of(step), 1));
      lock.lock();
      if (choice.beats(best)) best = choice;
    });
    plan.apply(step, best, construction);
  }
  return construction;
}

}  // namespace cbs
