#include "search/choosers/chooser.hpp"

namespace cbs {
namespace {

double total_work(const Plan& plan) {
  double total = 0;
  for (const Step& step : plan.steps()) total += plan.work(step);
  return total;
}

}  // namespace

Chooser::Chooser(const Plan& plan, Ledger& ledger, const Effort& effort)
    : plan_(plan),
      ledger_(ledger),
      threads_(effort.threads),
      leases_(ledger, effort),
      meter_("searching", total_work(plan)) {}

Choice Chooser::winner(const OpenStep& open) {
  if (ledger_.decided(open.index)) return ledger_.winner(open.index);
  const Candidates candidates = plan_.candidates(open.construction, open.step);
  if (open.step.kind == Step::Kind::appraise) {
    share_out(open, candidates, 1, [&](const Candidates& only) {
      ledger_.offer(open.index, {only[0], valuer().value(open.points, open.step.j, threads_)});
    });
  } else {
    choose(open, candidates);
  }
  return ledger_.winner(open.index);
}

void Chooser::share_out(const OpenStep& open, const Candidates& candidates, size_t grain,
                        const std::function<void(const Candidates&)>& work) {
  leases_.for_each_run(open.index, candidates.size(), grain, [&](Run run) {
    if (ledger_.cancelled()) throw Cancelled();
    work(candidates.part(run.begin, run.end));
    meter_.add(plan_.work(open.step) * static_cast<double>(run.size()) / static_cast<double>(candidates.size()));
  });
}

OpenCoordinate Chooser::coordinate_of(const OpenStep& open, size_t candidates) const {
  return {open.points, open.step.j, plan_.end_of(open.step),
          plan_.alternatives(open.construction, open.step, candidates), threads_};
}

double Chooser::lost(const OpenStep& open) const {
  const std::optional<Choice> best = ledger_.best(open.index);
  return best ? losing_bound(to_double(best->score)) : std::numeric_limits<double>::infinity();
}

}  // namespace cbs
