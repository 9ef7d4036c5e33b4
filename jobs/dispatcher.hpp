// Rank 0 of an MPI job.
#pragma once

#include "jobs/cluster.hpp"
#include "search/cbc.hpp"

namespace cbs {

/// Rank 0's side of the exchange that worker.hpp describes: it lends its ledger to the other ranks.
class Dispatcher {
 public:
  /// `threads` is 0 if each rank should count its own cores.
  Dispatcher(Cluster& cluster, LocalLedger& ledger, const Plan& plan, size_t threads, const std::string& isa,
             double run_seconds);

  /// Answers all waiting messages and spreads the news. Throws a worker's error as its own.
  void serve();
  /// Set once a worker has been told to stop.
  const std::optional<std::string>& signal() const { return signal_; }

 private:
  std::string news();
  void broadcast(const std::string& text);
  void spread_news();

  Cluster& cluster_;
  LocalLedger& ledger_;
  bool lends_;
  u64 revision_ = 0;
  size_t winners_told_ = 0;
  std::optional<std::string> signal_;
};

}  // namespace cbs
