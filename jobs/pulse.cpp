#ifdef CBSEARCH_WITH_MPI
#include "jobs/pulse.hpp"

#include <condition_variable>

#include "support/machine/meter.hpp"

namespace cbs {
namespace {

constexpr int kPulseTag = 1;
constexpr double kSignsInTimeout = 5;
constexpr std::chrono::milliseconds kBeat(50);
/// A longer wait means that this process was not running, as when a scheduler suspends the whole job. That is no
/// silence of the others.
constexpr double kLongestBeat = 0.2;

}  // namespace

Pulse::Pulse(MpiPeers& peers, double timeout) : peers_(peers), timeout_(timeout) {
  for (size_t rank = 0; rank < peers.size(); ++rank) {
    if ((rank == 0) != (peers.rank() == 0)) watched_.push_back({rank});
  }
  thread_ = std::jthread([this](const std::stop_token& stop) {
    std::condition_variable_any never;
    std::unique_lock lock(mutex_);
    while (!stop.stop_requested()) {
      const Stopwatch clock;
      never.wait_for(lock, stop, kBeat, [] { return false; });
      beat(std::min(clock.seconds(), kLongestBeat));
    }
  });
}

void Pulse::set_timeout(double seconds) {
  const std::lock_guard lock(mutex_);
  timeout_ = seconds;
  for (Watched& own : watched_) own.seconds_unheard = 0;
}

std::vector<size_t> Pulse::silent_for(double timeouts) const {
  const std::lock_guard lock(mutex_);
  std::vector<size_t> silent;
  for (const Watched& own : watched_) {
    if (own.seconds_unheard > timeouts * timeout_) silent.push_back(own.rank);
  }
  return silent;
}

bool Pulse::stop_sending() {
  const std::lock_guard lock(mutex_);
  sends_ = false;
  beat(0);
  return std::ranges::all_of(watched_, [](const Watched& own) { return own.sending == MPI_REQUEST_NULL; });
}

void Pulse::beat(double seconds) {
  const auto turn = peers_.turn();
  for (Watched& own : watched_) {
    own.seconds_unheard += seconds;
    own.seconds_unsent += seconds;
  }
  // Open MPI's probe looks first and makes progress after, so a message that has just come takes two.
  for (int misses = 0; misses < 2;) {
    int waiting = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, kPulseTag, MPI_COMM_WORLD, &waiting, &status);
    misses += 1 - waiting;
    if (waiting == 0) continue;
    double timeout = 0;
    MPI_Recv(&timeout, 1, MPI_DOUBLE, status.MPI_SOURCE, kPulseTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (status.MPI_SOURCE == 0) timeout_ = timeout;
    watched_[std::max(status.MPI_SOURCE, 1) - 1].seconds_unheard = 0;
  }
  for (Watched& own : watched_) {
    int received = 0;
    MPI_Test(&own.sending, &received, MPI_STATUS_IGNORE);
    const bool is_due = own.sent_timeout != timeout_ || own.seconds_unsent > timeout_ / kSignsInTimeout;
    if (received == 0 || !is_due || !sends_) continue;
    own.sent_timeout = timeout_;
    own.seconds_unsent = 0;
    MPI_Issend(&own.sent_timeout, 1, MPI_DOUBLE, static_cast<int>(own.rank), kPulseTag, MPI_COMM_WORLD, &own.sending);
  }
}

}  // namespace cbs
#endif
