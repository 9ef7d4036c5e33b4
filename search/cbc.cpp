#include "search/cbc.hpp"

#include "search/choosers/chooser.hpp"

namespace cbs {
namespace {

std::unique_ptr<Chooser> chooser_for(const Plan& plan, Ledger& ledger, const Effort& effort) {
  if (plan.is_korobov()) return korobov_chooser(plan, ledger, effort);
  if (const auto* racing = plan.method<Racing>()) return race_chooser(*racing, plan, ledger, effort);
  if (const auto* beaming = plan.method<Beaming>()) return beam_chooser(*beaming, plan, ledger, effort);
  return transform_chooser(*plan.method<Transforming>(), plan, ledger, effort);
}

}  // namespace

void run_cbc(const Plan& plan, Ledger& ledger, const Effort& effort) {
  const std::unique_ptr<Chooser> chooser = chooser_for(plan, ledger, effort);
  Construction construction = plan.initial();
  PointSet points = construction.points();
  for (size_t index = 0; index < plan.steps().size(); ++index) {
    const Step& step = plan.steps()[index];
    const Choice winner = chooser->winner({index, step, construction, points});
    const Coefficients before = construction.coefficients[step.j];
    plan.apply(step, winner, construction);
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
