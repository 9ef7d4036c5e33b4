// How far a search has come, and how long it still needs.
#pragma once

#include <string>

#include "jobs/status_line.hpp"
#include "search/ledger.hpp"

namespace cbs {

/// "dimension 17 of 120, 40 of 58 candidates".
std::string describe_progress(const Plan& plan, const Progress& progress);
/// What would shorten a search that takes hours, and what would keep its work safe.
std::string advice_on_long_search(const Plan& plan, bool has_checkpoint);

class ProgressLine {
 public:
  ProgressLine(const Plan& plan, const Progress& at_start, bool quiet, bool has_checkpoint);

  /// Prints nothing until an update is due.
  void update(LocalLedger& ledger);
  void say(const std::string& line) { line_.say(line); }

 private:
  double work_done(const Progress& progress) const;
  double seconds_until(double goal, double end_of_step) const;

  const Plan& plan_;
  StatusLine line_;
  bool has_checkpoint_;
  bool has_advised_ = false;
  Stopwatch clock_;
  std::vector<double> work_before_;  // by step, and the total last
  /// The steps before this have nothing to choose, and their pace says little about the rest.
  size_t first_choice_;
  size_t steps_done_;
  /// The time and the work done, at the start and whenever more was seen.
  std::vector<std::pair<double, double>> history_;
};

}  // namespace cbs
