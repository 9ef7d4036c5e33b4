#include "jobs/progress_line.hpp"

#include <algorithm>
#include <cmath>

#include "results/table.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr double kLongSearchSeconds = 3600;

std::vector<double> cumulative_work(const Plan& plan) {
  std::vector<double> work{0};
  for (const Step& step : plan.steps()) work.push_back(work.back() + plan.work(step));
  return work;
}

size_t first_choice(const Plan& plan) {
  const auto chooses = [&](const Step& step) { return plan.candidate_count(step) > 1; };
  return static_cast<size_t>(std::ranges::find_if(plan.steps(), chooses) - plan.steps().begin());
}

}  // namespace

std::string describe_progress(const Plan& plan, const Progress& progress) {
  if (progress.winners.size() >= plan.steps().size()) return fmt::format("all {} dimensions done", plan.dimensions());
  const Step& step = plan.steps()[progress.winners.size()];
  std::string text = step.kind == Step::Kind::korobov
                         ? "Korobov multiplier"
                         : fmt::format("dimension {} of {}", step.j + 1, plan.dimensions());
  if (step.kind == Step::Kind::appraise) return (step.pass == 0 ? "first values, " : "final values, ") + text;
  if (step.pass > 0) text = fmt::format("pass {}, {}", step.pass + 1, text);
  if (step.slot > 0) text += ", " + column_name(plan.space().blank(), step.slot);
  if (progress.candidates > 0)
    text += fmt::format(", {} of {} candidates", progress.settled_count(), progress.candidates);
  return text;
}

std::string advice_on_long_search(const Plan& plan, bool has_checkpoint) {
  const Construction blank = plan.space().blank();
  std::vector<std::string> quicker;
  if (blank.is_lattice() && plan.criterion().counts_cells()) quicker.emplace_back("--criterion p-alpha");
  if (blank.is_lattice() && blank.lattice.prime == 0) quicker.emplace_back("a prime or a power of 2 for -n");
  const bool by_fft = (blank.lattice.prime != 0 || plan.settings().find("family") == "design") &&
                      !plan.criterion().counts_cells() && plan.settings().find("method") == "cbc";
  if (plan.method<Beaming>() != nullptr) quicker.emplace_back("a narrower --beam");
  if (plan.method<Beaming>() == nullptr && !by_fft) quicker.emplace_back("a sample, as with --candidates 100");
  if (plan.divides_points()) quicker.emplace_back("more nodes, under mpirun");
  if (plan.criterion().counts_cells()) quicker.emplace_back("a lower --order or --window");
  quicker.emplace_back("fewer points");
  return "this will take hours; quicker would be " + join(quicker, ", ") +
         (has_checkpoint ? "" : ". With --checkpoint DIR it could be stopped and resumed");
}

ProgressLine::ProgressLine(const Plan& plan, const Progress& at_start, bool quiet, bool has_checkpoint)
    : plan_(plan),
      line_(quiet),
      has_checkpoint_(has_checkpoint),
      work_before_(cumulative_work(plan)),
      first_choice_(first_choice(plan)),
      steps_done_(at_start.winners.size()),
      history_{{0, work_done(at_start)}} {}

double ProgressLine::work_done(const Progress& progress) const {
  const size_t step = progress.winners.size();
  if (progress.candidates == 0) return work_before_[step];
  return std::lerp(work_before_[step], work_before_[step + 1],
                   static_cast<double>(progress.settled_count()) / static_cast<double>(progress.candidates));
}

double ProgressLine::seconds_until(double goal, double end_of_step) const {
  const double now = clock_.seconds();
  // The rate of the later half, since the first steps are the least like those to come.
  const auto [start, begun] = *std::prev(
      std::find_if(history_.begin() + 1, history_.end() - 1, [&](const auto& then) { return then.first > now / 2; }));
  const auto [last, seen] = history_.back();
  // The work in hand is not on record yet. It is taken to go at that rate, but never to be quite finished.
  const double done =
      seen + std::min((seen - begun) * (now - last) / std::max(last - start, 1e-3), 0.8 * (end_of_step - seen));
  return (now - start) * (goal - done) / (done - begun);
}

void ProgressLine::update(LocalLedger& ledger) {
  const double now = clock_.seconds();
  const size_t before = steps_done_;
  while (ledger.decided(steps_done_)) ++steps_done_;
  if (before < first_choice_ && steps_done_ >= first_choice_) history_.clear();
  if (history_.empty() || work_before_[steps_done_] > history_.back().second)
    history_.emplace_back(now, work_before_[steps_done_]);
  if (!line_.due()) return;
  const Progress progress = ledger.snapshot();
  if (work_done(progress) > history_.back().second) history_.emplace_back(now, work_done(progress));
  std::string line = describe_progress(plan_, progress);
  if (history_.size() > 1 && progress.winners.size() < plan_.steps().size()) {
    const double goal = progress.winners.size() < first_choice_ ? work_before_[first_choice_] : work_before_.back();
    const double left = seconds_until(goal, work_before_[progress.winners.size() + 1]);
    line += ", about " + describe_duration(left) + (goal < work_before_.back() ? " before the search begins" : " left");
    if (left > kLongSearchSeconds && now > 2 && !std::exchange(has_advised_, true))
      line_.say(advice_on_long_search(plan_, has_checkpoint_));
  }
  line_.show(line);
}

}  // namespace cbs
