#include "jobs/progress_line.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "results/table.hpp"
#include "support/input_error.hpp"

namespace cbs {
namespace {

/// Candidates times projections, which is all that an estimate of the time left needs.
std::vector<double> cumulative_work(const Plan& plan) {
  const Construction blank = plan.space().blank();
  const bool every_pair = plan.settings().find("window").value_or("").starts_with("all");
  std::vector<double> work{0};
  for (const Step& step : plan.steps()) {
    const auto candidates = static_cast<double>(step.kind == Step::Kind::appraise ? 1 : blank.base(step.j));
    work.push_back(work.back() + candidates * static_cast<double>(every_pair ? plan.end_of(step) : 1));
  }
  return work;
}

}  // namespace

std::string describe_progress(const Plan& plan, const Progress& progress) {
  if (progress.winners.size() >= plan.steps().size()) return fmt::format("all {} dimensions done", plan.dimensions());
  const Step& step = plan.steps()[progress.winners.size()];
  std::string text = step.kind == Step::Kind::korobov
                         ? "Korobov multiplier"
                         : fmt::format("dimension {} of {}", step.j + 1, plan.dimensions());
  if (step.kind == Step::Kind::appraise) return (step.pass == 0 ? "kept coordinates, " : "final values, ") + text;
  if (step.pass > 0) text = fmt::format("pass {}, {}", step.pass + 1, text);
  if (step.slot > 0) text += ", " + column_name(plan.space().blank(), step.slot);
  if (progress.candidates > 0)
    text += fmt::format(", {} of {} candidates", progress.settled_count(), progress.candidates);
  return text;
}

std::string describe_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

ProgressLine::ProgressLine(const Plan& plan, const Progress& at_start, bool quiet)
    : plan_(plan),
      quiet_(quiet),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_update_(on_terminal_ ? 0.2 : 5),
      work_before_(cumulative_work(plan)),
      work_at_start_(work_done(at_start)) {}

double ProgressLine::work_done(const Progress& progress) const {
  const size_t step = progress.winners.size();
  if (progress.candidates == 0) return work_before_[step];
  return std::lerp(work_before_[step], work_before_[step + 1],
                   static_cast<double>(progress.settled_count()) / static_cast<double>(progress.candidates));
}

void ProgressLine::update(const LocalLedger& ledger) {
  const double elapsed = clock_.seconds();
  if (quiet_ || elapsed < next_update_) return;
  next_update_ = elapsed + (on_terminal_ ? 0.2 : std::clamp(elapsed / 4, 5.0, 600.0));
  const Progress progress = ledger.snapshot();
  const double done = work_done(progress);
  std::string line = describe_progress(plan_, progress);
  if (done > work_at_start_)
    line += ", about " + describe_duration(elapsed * (work_before_.back() - done) / (done - work_at_start_)) + " left";
  std::fputs((on_terminal_ ? "\r" + line + "\x1b[K" : line + "\n").c_str(), stderr);
  showing_ = on_terminal_;
}

void ProgressLine::clear() {
  if (std::exchange(showing_, false)) std::fputs("\r\x1b[K", stderr);
}

void ProgressLine::say(const std::string& line) {
  clear();
  if (!quiet_) std::fputs((line + "\n").c_str(), stderr);
}

}  // namespace cbs
