// Rank 0's ledger as another rank last heard of it. A relay borrows for its children too and deals the runs out, passes
// up only offers that beat all it knows, and reports a run once the whole of it is settled.
#pragma once

#include <deque>

#include "jobs/job_json.hpp"
#include "jobs/rank_tree.hpp"

namespace cbs {

/// The search's threads post to it, and the main thread carries the mail.
class RemoteLedger final : public Ledger {
 public:
  struct Letter {
    size_t to;
    std::string text;
  };

  RemoteLedger(size_t rank, const RankTree& tree, u64 round)
      : round_(round), rank_(rank), parent_(tree.parent(rank)), children_(tree.children(rank)) {}

  Run lease(const LeaseRequest& request) override;
  void offer(size_t step, const Choice& choice) override;
  void settle(size_t step, Run run) override;
  std::optional<Choice> best(size_t step) override;
  bool decided(size_t step) override;
  Choice winner(size_t step) override;

  /// A message from the parent or a child.
  void deliver(size_t from, const Json& message);
  /// Sleeps until there is mail or it is time to look for some. MPI's own waits spin, and would take a core from the
  /// search.
  std::vector<Letter> collect();

 private:
  struct Borrowed {
    Run run;
    size_t unsettled = 0;
  };

  void post(size_t to, Json message);
  void hear_news(const Json& news);
  bool improve(size_t step, const Choice& choice);
  /// Answers the waiting requests as far as the stock goes, and then asks for more.
  void deal();
  template <class Ready>
  void await(std::unique_lock<std::mutex>& lock, Ready ready);

  u64 round_;
  size_t rank_;
  size_t parent_;
  std::vector<size_t> children_;
  std::vector<Choice> winners_;
  std::optional<Choice> best_;

  std::deque<std::pair<size_t, LeaseRequest>> requests_;  // with their ranks
  std::optional<size_t> asked_step_;
  /// The steps below this have nothing more to lend.
  size_t lent_steps_ = 0;
  Run stock_;
  size_t share_of_stock_ = 0;
  std::vector<Borrowed> borrowed_;
  std::optional<Run> granted_;

  std::vector<Letter> outbox_;
  std::condition_variable posted_;
  bool awaiting_ = false;
};

}  // namespace cbs
