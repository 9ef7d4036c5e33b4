#include "search/cbc.hpp"

#include "search/korobov.hpp"
#include "search/race.hpp"
#include "support/machine/meter.hpp"

namespace cbs {
namespace {

Alternatives alternatives_for(const Plan& plan, const Construction& construction, const Step& step, size_t count) {
  const size_t j = step.j;
  const size_t slot = step.slot;
  const auto coordinate = [&construction, j, slot](u64 candidate) {
    Coefficients trial = construction.coefficients[j];
    trial[slot] = candidate;
    return construction.coordinate(j, trial);
  };
  if (!plan.space().has_multiples()) return {coordinate, std::nullopt, count, plan.beam_at(step)};
  const Alternatives::Multiples multiples{construction.coordinate(j, Coefficients{1}), construction.base(j),
                                          construction.coefficients[j], slot};
  return {coordinate, multiples, count};
}

}  // namespace

void run_cbc(const Plan& plan, Ledger& ledger, const Effort& effort) {
  const std::unique_ptr<Evaluator> evaluator = plan.divides_points()
                                                   ? plan.criterion().team_evaluator({effort.threads, effort.peers})
                                                   : plan.criterion().evaluator();
  Construction construction = plan.initial();
  PointSet points = construction.points();
  Leases leases(ledger, effort);
  double total_work = 0;
  for (const Step& step : plan.steps()) total_work += plan.work(step);
  Meter meter("searching", total_work);
  double expected = 0;  // neighbouring steps have similar values

  for (size_t index = 0; index < plan.steps().size(); ++index) {
    const Step& step = plan.steps()[index];
    if (!ledger.decided(index)) {
      const Candidates candidates = plan.candidates(construction, step);
      const std::unique_ptr<Contest> contest =
          step.kind == Step::Kind::korobov
              ? korobov_contest(plan, step, effort.threads)
              : evaluator->open({points, step.j, plan.end_of(step),
                                 alternatives_for(plan, construction, step, candidates.size()), effort.threads});
      leases.for_each_run(index, candidates.size(), contest->grain(), [&](Run run) {
        race(*contest, contest->shortlist(candidates.part(run.begin, run.end)), index, expected, ledger,
             effort.threads);
        if (const auto best = ledger.best(index)) expected = to_double(best->score);
        meter.add(plan.work(step) * static_cast<double>(run.size()) / static_cast<double>(candidates.size()));
      });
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
  plan.require_feasible(threads);
  LocalLedger ledger;
  run_cbc(plan, ledger, {threads});
  return plan.outcome(ledger.snapshot().winners);
}

}  // namespace cbs
