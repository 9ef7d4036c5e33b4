// A search as a batch job, on rank 0.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "jobs/cluster.hpp"
#include "support/text/input_error.hpp"
#include "support/text/settings.hpp"

namespace cbs {

/// How a job runs. None of it changes the table.
struct JobOptions {
  std::string output;
  std::string checkpoint;
  std::optional<double> checkpoint_every;
  std::optional<double> time_limit;
  /// Per rank; 0 for its share of the cores.
  size_t threads = 0;
  std::string isa;
  bool quiet = false;
  Warn warn = ignore_warning;
  double rank_timeout = kUsualRankTimeout;
  /// If set, it is told the stages before they run.
  Warn explain = {};
};

/// The job ended early, and its checkpoint is ready to be resumed.
class Suspended : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Starts the search, or resumes it if the checkpoint folder holds the same one, and writes the table.
void run_search_job(const Settings& settings, const JobOptions& options, Cluster& cluster);

/// Resumes the search in the checkpoint folder, with more dimensions if they are given.
void resume_job(std::optional<size_t> dimensions, const JobOptions& options, Cluster& cluster);

/// Progress as comment lines, then the rows so far.
std::string job_status(const std::string& folder, const std::string& output, const Warn& warn);

}  // namespace cbs
