// How many candidates a process asks the ledger for at a time. This decides speed, and never a result.
#pragma once

#include <chrono>

#include "search/ledger.hpp"

namespace cbs {

struct Effort {
  size_t threads = 1;
  /// A run of candidates is sized to take about this long, since its work is on record only when it ends.
  double run_seconds = 2;
  /// For a plan that divides its points.
  std::shared_ptr<Peers> peers = std::make_shared<Peers>();
};

/// Learns how many candidates fit a run. Long runs prune best, since the race sees more of the field at once.
class Leases {
 public:
  Leases(Ledger& ledger, const Effort& effort)
      : ledger_(ledger), target_(effort.run_seconds), least_(effort.threads), most_(4 * least_) {}

  /// Calls work(run) for each run of the step's candidates that this process is lent, and reports it as settled.
  void for_each_run(size_t step, size_t candidates, size_t grain, const std::function<void(Run)>& work);

 private:
  void learn(size_t candidates, double seconds);

  Ledger& ledger_;
  double target_;
  size_t least_;
  size_t most_;
  double share_ = 0;  // of a step's candidates, that this process has been taking
};

}  // namespace cbs
