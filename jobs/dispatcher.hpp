// Rank 0 of an MPI job.
#pragma once

#include "jobs/cluster.hpp"
#include "jobs/job_json.hpp"
#include "search/cbc.hpp"

namespace cbs {

/// Rank 0's side of one round of the exchange that worker.hpp describes: it lends its ledger to the other ranks.
class Dispatcher {
 public:
  struct Round {
    /// From 1.
    u64 number;
    /// The ranks that take part, increasing from 0.
    std::vector<size_t> members;
    /// 0 if each rank should count its own cores.
    size_t threads;
    std::string isa;
    double run_seconds;
  };

  Dispatcher(Cluster& cluster, LocalLedger& ledger, const Plan& plan, const Round& round);

  /// Answers all waiting messages and spreads the news. Throws a worker's error as its own.
  void serve();
  /// Set once a worker has been told to stop.
  const std::optional<std::string>& signal() const { return signal_; }

 private:
  Json news();
  void send(std::span<const size_t> ranks, Json message);
  void spread_news();

  Cluster& cluster_;
  LocalLedger& ledger_;
  bool lends_;
  u64 round_;
  std::vector<size_t> children_;
  u64 revision_ = 0;
  size_t winners_told_ = 0;
  std::optional<std::string> signal_;
};

}  // namespace cbs
