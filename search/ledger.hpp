// The record of a search: the winners so far and, for the step in hand, the best candidate and those that are settled.
// Work is lent out in runs of candidates, and any order of reports leads to the same winner.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <vector>

#include "search/plan.hpp"

namespace cbs {

/// Places in a step's list of candidates.
struct Run {
  size_t begin = 0;
  size_t end = 0;

  size_t size() const { return end - begin; }
  bool operator==(const Run&) const = default;
};

struct Progress {
  std::vector<Choice> winners;
  /// Of the step in hand; 0 until it opens.
  size_t candidates = 0;
  /// Increasing and apart.
  std::vector<Run> settled;
  std::optional<Choice> best;

  size_t settled_count() const;
  bool operator==(const Progress&) const = default;
};

struct LeaseRequest {
  size_t step = 0;
  size_t candidates = 0;
  /// The borrower wants between `least` and `most` of them.
  size_t least = 1;
  size_t most = 1;
  /// As many as this are granted even if that is more than an even share; 0 for no such claim.
  size_t claim = 0;
  /// The processes that it borrows for.
  size_t borrowers = 1;
};

/// What the CBC loop needs of the record, which may be in another process. Threads may call it at once.
class Ledger {
 public:
  virtual ~Ledger() = default;

  /// Empty once all of the step's candidates are lent.
  virtual Run lease(const LeaseRequest& request) = 0;
  virtual void offer(size_t step, const Choice& choice) = 0;
  /// Every candidate of the run has been offered or cannot win.
  virtual void settle(size_t step, Run run) = 0;
  virtual std::optional<Choice> best(size_t step) = 0;
  virtual bool decided(size_t step) = 0;
  /// Waits for it. Its score may be left out.
  virtual Choice winner(size_t step) = 0;

  /// Changes whenever `best` may have, so that it can be polled for the price of a load.
  u64 revision() const { return revision_.load(std::memory_order_acquire); }
  bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
  void cancel();

 protected:
  void changed();
  /// Throws Cancelled instead of waiting on.
  template <class Ready>
  void wait(std::unique_lock<std::mutex>& lock, Ready ready) {
    change_.wait(lock, [&] { return cancelled() || ready(); });
    if (cancelled()) throw Cancelled();
  }
  std::unique_lock<std::mutex> locked() const { return std::unique_lock(mutex_); }

 private:
  mutable std::mutex mutex_;
  std::condition_variable change_;
  std::atomic<u64> revision_ = 1;
  std::atomic<bool> cancelled_ = false;
};

class LocalLedger final : public Ledger {
 public:
  /// `borrowers` is the number of processes that share the work.
  explicit LocalLedger(Progress progress = {}, size_t borrowers = 1);

  Run lease(const LeaseRequest& request) override;
  void offer(size_t step, const Choice& choice) override;
  void settle(size_t step, Run run) override;
  std::optional<Choice> best(size_t step) override;
  bool decided(size_t step) override;
  Choice winner(size_t step) override;

  /// Whether the search is idle until others report.
  bool awaits_others() const { return awaits_others_; }

  /// Without the winners before `first_winner`.
  Progress snapshot(size_t first_winner = 0) const;

 private:
  Progress progress_;
  size_t borrowers_;
  std::atomic<bool> awaits_others_ = false;
  size_t next_ = 0;  // places before this are lent or settled
};

}  // namespace cbs
