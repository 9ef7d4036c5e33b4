// How far a search has come, and how long it still needs.
#pragma once

#include <chrono>
#include <string>

#include "search/ledger.hpp"

namespace cbs {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// "dimension 17 of 120, 40 of 58 candidates".
std::string describe_progress(const Plan& plan, const Progress& progress);
std::string describe_duration(double seconds);

/// On a terminal, one line on standard error that is rewritten in place. In a log, a plain line now and then.
class ProgressLine {
 public:
  ProgressLine(const Plan& plan, const Progress& at_start, bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// Does nothing until an update is due.
  void update(const LocalLedger& ledger);
  void say(const std::string& line);

 private:
  double work_done(const Progress& progress) const;
  void clear();

  const Plan& plan_;
  bool quiet_;
  bool on_terminal_;
  bool showing_ = false;
  Stopwatch clock_;
  double next_update_;
  std::vector<double> work_before_;  // by step, and the total last
  double work_at_start_;
};

}  // namespace cbs
