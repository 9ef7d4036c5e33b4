// The ranks of an MPI job, and their mail. A process that no launcher started never initializes MPI, which would cost
// more than many searches do.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "support/machine/team.hpp"

namespace cbs {

/// Seconds without a sign of life, after which a rank counts as silent. A loaded node gives one far sooner.
inline constexpr double kUsualRankTimeout = 120;

/// For the main thread only. Messages between two ranks arrive in order.
class Cluster {
 public:
  struct Message {
    size_t from;
    std::string text;
  };

  /// With `join`, takes its place among the ranks if a launcher started several.
  explicit Cluster(bool join);
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  size_t rank() const { return rank_; }
  size_t size() const { return size_; }
  /// This rank's share of the cores that it may run on, unless OMP_NUM_THREADS is set.
  size_t threads() const { return threads_; }

  /// All ranks call it. The first whose text differs from rank 0's, if any; an empty text agrees with all.
  std::optional<size_t> first_to_differ(const std::string& text) const;

  /// Neither call waits.
  void send(size_t to, std::string text);
  std::optional<Message> receive();
  /// Sent and received.
  u64 messages() const { return messages_; }

  /// As "rank 2 on node7".
  std::string name_of(size_t rank) const;
  /// For rank 0, which tells the others.
  void set_timeout(double seconds);
  double timeout() const;
  /// Rank 0 watches all the others, and they watch it. These have not been heard from for so many timeouts.
  std::vector<size_t> silent_ranks(double timeouts = 1) const;

  /// From now on the process has so many seconds to end. Then it ends with this status, wherever MPI is waiting.
  void end_within(double seconds, int status) const;
  /// Ends this process, and has the launcher end the others, where they cannot leave together.
  [[noreturn]] void abandon(int status) const;

  /// For the search's own thread. Its calls are cancelled once any rank's cluster has ended.
  const std::shared_ptr<Peers>& peers() const { return peers_; }

 private:
  struct Link;

  size_t rank_ = 0;
  size_t size_ = 1;
  size_t threads_;
  u64 messages_ = 0;
  std::vector<std::string> hosts_;
  std::shared_ptr<Peers> peers_ = std::make_shared<Peers>();
  std::unique_ptr<Link> link_;
};

}  // namespace cbs
