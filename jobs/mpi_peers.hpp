// A team's collective operations, by MPI. Only for builds that have it.
#pragma once

#include <mpi.h>

#include <atomic>
#include <functional>
#include <mutex>

#include "support/machine/team.hpp"

namespace cbs {

/// A collective call cannot be abandoned, so each is put to a vote first. A rank that stops or fails votes against the
/// next one, and then all give up at the same point, with no message under way.
class MpiPeers final : public Peers {
 public:
  /// All ranks make theirs together.
  MpiPeers();

  size_t rank() const override { return rank_; }
  size_t size() const override { return size_; }
  void add(std::span<std::int64_t> values) override;
  void keep_largest(std::span<double> values) override;
  std::vector<u64> gather(std::span<const u64> own) override;
  void exchange(const Parcels& out, const Parcels& in) override;

  /// Every rank's last word, from any thread. Until all have come that far, it keeps calling `meanwhile`.
  void leave(const std::function<void()>& meanwhile);

  /// Three threads share MPI, and every call of it holds this.
  std::unique_lock<std::mutex> turn() { return std::unique_lock(turn_); }

 private:
  void vote(const std::function<void()>& meanwhile);
  /// Until the request is complete. After so many seconds it sleeps between its tests.
  void await(MPI_Request& request, const std::function<void()>& meanwhile, double busy_seconds = 2e-3);
  template <class Call>
  void together(Call call);

  MPI_Comm team_ = MPI_COMM_NULL;
  size_t rank_;
  size_t size_;
  std::mutex turn_;
  std::mutex voting_;
  std::atomic<bool> leaving_ = false;
  bool ended_ = false;
};

}  // namespace cbs
