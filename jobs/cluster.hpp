// The ranks of an MPI job, and their mail. A process that no launcher started never initializes MPI, which would cost
// more than many searches do.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "support/machine/team.hpp"

namespace cbs {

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

  /// For the search's own thread. Its calls are cancelled once any rank's cluster has ended.
  const std::shared_ptr<Peers>& peers() const { return peers_; }

 private:
  struct Sends;

  size_t rank_ = 0;
  size_t size_ = 1;
  size_t threads_;
  u64 messages_ = 0;
  std::shared_ptr<Peers> peers_ = std::make_shared<Peers>();
  std::unique_ptr<Sends> sends_;
};

}  // namespace cbs
