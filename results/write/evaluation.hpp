// What `evaluate` prints.
#pragma once

#include "results/measured_set.hpp"
#include "results/write/output.hpp"

namespace cbs {

struct EvaluationOptions {
  /// dimension, projection, level, summary, pair or profile.
  std::string by;
  bool exact = false;
  /// Each adds columns to the summary.
  bool cqe = false;
  bool t_value = false;
  bool repair_base = false;
  bool discrepancy = false;
  /// Adds a column to the views by dimension and by projection, and to the summary.
  bool spectral = false;
  size_t threads = 1;
  Warn warn = ignore_warning;
  /// What each row of the answer takes, if the caller holds them all.
  double bytes_of_row = 0;

  /// Ranks need neither the criterion nor the points.
  Questions questions() const { return {!same_name(by, "pair"), spectral}; }
};

void write_evaluation(const MeasuredSet& measured, const EvaluationOptions& options, Output& output);

}  // namespace cbs
