// Signs of life between rank 0 and each other rank. They have a thread of their own, so that neither a long count nor a
// slow disk is taken for silence. Only for builds that have MPI.
#pragma once

#include <thread>
#include <vector>

#include "jobs/mpi_peers.hpp"

namespace cbs {

class Pulse {
 public:
  Pulse(MpiPeers& peers, double timeout);

  /// Rank 0 sets it, and its signs tell the others.
  void set_timeout(double seconds);
  double timeout() const { return timeout_; }
  /// The ranks that this one watches and has not heard from for so many timeouts, increasing.
  std::vector<size_t> silent_for(double timeouts) const;

  /// It goes on listening. Returns whether all its signs have been received.
  bool stop_sending();

 private:
  struct Watched {
    size_t rank;
    double seconds_unheard = 0;
    /// One sign at a time, so that none pile up for a silent rank.
    MPI_Request sending = MPI_REQUEST_NULL;
    double sent_timeout = 0;
    double seconds_unsent = 0;
  };

  void beat(double seconds);

  MpiPeers& peers_;
  std::atomic<double> timeout_;
  bool sends_ = true;
  mutable std::mutex mutex_;
  std::vector<Watched> watched_;
  std::jthread thread_;
};

}  // namespace cbs
