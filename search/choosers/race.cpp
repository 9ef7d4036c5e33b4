#include "search/choosers/race.hpp"

#include <algorithm>
#include <queue>
#include <thread>

#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

/// Among equal bounds the smaller candidate goes first: if it holds, the tie rule dismisses the others unseen.
struct Later {
  bool operator()(const Trial& a, const Trial& b) const {
    return a.lower != b.lower ? a.lower > b.lower : a.candidate > b.candidate;
  }
};

/// A priority queue. Fresh trials come in order, and are spared the heap, whose upkeep would be serial work.
class Queue {
 public:
  Queue() = default;
  explicit Queue(std::span<const Trial> fresh) : fresh_(fresh) {}

  bool empty() const { return fresh_.empty() && heap_.empty(); }
  const Trial& top() const { return fresh_leads() ? fresh_.front() : heap_.top(); }
  void push(const Trial& trial) { heap_.push(trial); }
  void pop() {
    if (fresh_leads()) {
      fresh_ = fresh_.subspan(1);
    } else {
      heap_.pop();
    }
  }

 private:
  bool fresh_leads() const { return !fresh_.empty() && (heap_.empty() || Later()(heap_.top(), fresh_.front())); }

  std::span<const Trial> fresh_;
  std::priority_queue<Trial, std::vector<Trial>, Later> heap_;
};

/// Waits are mostly shorter than a system call, so a thread gives up its core only after a while.
template <class Ready>
void spin_until(Ready ready) {
  for (size_t spins = 0; !ready(); ++spins) {
    if (spins > 20'000) std::this_thread::yield();
  }
}

/// How fast the guess rises, and how far past it a trial may ride along in a batch that has room.
constexpr double kHorizonStep = 1.07;
constexpr double kRiders = 1.05;

/// The waiting trials, by stage.
class Field {
 public:
  Field(const Contest& contest, const std::vector<Trial>& trials, double expected)
      : contest_(contest), queues_(contest.stages() + 1), horizon_(expected) {
    if (!trials.empty()) queues_.front() = Queue(trials);
  }

  /// Returns a thread's trials and gives it the next batch, or none for now. Sets `cutoffs.pause`.
  /// False once no trial is out, and none is waiting but for all the threads. Only a caller that is `alone` gets that
  /// one.
  bool exchange(std::vector<Trial>& batch, bool had_batch, bool alone, Cutoffs& cutoffs) {
    const Lock lock(busy_);
    for (const Trial& trial : batch) queues_[trial.stage].push(trial);
    batch.clear();
    out_ -= had_batch ? 1 : 0;
    if (had_batch) returns_.fetch_add(1, std::memory_order_relaxed);
    Queue* queue = most_promising(cutoffs.lost);
    if (queue == nullptr || takes_all_threads(*queue) != alone) return out_ > 0;

    double limit = cutoffs.lost;
    if (batch_size(*queue) > 1) {
      // Following the leader alone would drag a batch of losers through every stage. So all trials under a guess at the
      // winning value go through one stage before any starts the next, and the guess rises when they run out.
      if (queue->top().lower > horizon_) horizon_ = queue->top().lower * kHorizonStep;
      const double horizon = std::min(horizon_, cutoffs.lost);
      Queue* earliest =
          &*std::ranges::find_if(queues_, [&](const Queue& q) { return !q.empty() && q.top().lower <= horizon; });
      // A leader that still ties with the untried may end the race at once.
      if (earliest->top().lower > queue->top().lower && !takes_all_threads(*earliest)) queue = earliest;
      limit = std::min(limit, horizon * kRiders);
    }
    for (const size_t size = batch_size(*queue); batch.size() < size && !queue->empty() && queue->top().lower <= limit;
         queue->pop()) {
      batch.push_back(queue->top());
    }
    const Queue* rival = most_promising(cutoffs.lost);
    cutoffs.pause = rival != nullptr ? rival->top().lower : cutoffs.lost;
    ++out_;
    return true;
  }

  /// How many batches have come back. An idle thread watches this, and leaves the lock to those at work.
  size_t returns() const { return returns_.load(std::memory_order_relaxed); }

 private:
  class Lock {
   public:
    explicit Lock(std::atomic_flag& flag) : flag_(flag) {
      while (flag_.test_and_set(std::memory_order_acquire))
        spin_until([&] { return !flag_.test(std::memory_order_relaxed); });
    }
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() { flag_.clear(std::memory_order_release); }

   private:
    std::atomic_flag& flag_;
  };

  size_t batch_size(const Queue& queue) const {
    return queue.top().stage < contest_.stages() ? contest_.batch(queue.top().stage) : 1;
  }

  bool takes_all_threads(const Queue& queue) const { return contest_.takes_all_threads(queue.top().stage); }

  Queue* most_promising(double lost) {
    Queue* best = nullptr;
    for (Queue& queue : queues_) {
      if (queue.empty() || queue.top().lower > lost) continue;
      if (best == nullptr || Later()(best->top(), queue.top())) best = &queue;
    }
    return best;
  }

  const Contest& contest_;
  std::atomic_flag busy_;
  std::vector<Queue> queues_;
  size_t out_ = 0;
  std::atomic<size_t> returns_ = 0;
  double horizon_;
};

/// One thread's view of the best candidate so far.
class Incumbent {
 public:
  Incumbent(Ledger& ledger, size_t step) : ledger_(ledger), step_(step) {}

  void refresh() {
    if (ledger_.cancelled()) throw Cancelled();
    if (revision_ == ledger_.revision()) return;
    revision_ = ledger_.revision();
    best_ = ledger_.best(step_);
    if (best_) value_ = to_double(best_->score);
  }

  /// A bound above this has surely lost.
  double lost() const { return losing_bound(value_); }

  /// Doubles cannot tell a tie from a near miss, so close calls are made exactly.
  bool dismisses(const Contest& contest, const Trial& trial) const {
    if (!best_ || trial.lower < value_ * (1 - kDoubleSlack) || trial.stage == contest.stages()) return false;
    return best_->candidate < trial.candidate && contest.reaches(trial, best_->score);
  }

 private:
  Ledger& ledger_;
  size_t step_;
  u64 revision_ = 0;
  std::optional<Choice> best_;
  double value_ = std::numeric_limits<double>::infinity();
};

/// Returns whether it had any.
bool run_trials(Contest& contest, Field& field, size_t step, Ledger& ledger, bool alone,
                const std::atomic<bool>& failed) {
  bool had_any = false;
  Incumbent incumbent(ledger, step);
  std::vector<Trial> batch;
  for (bool had_batch = false; !failed;) {
    incumbent.refresh();
    Cutoffs cutoffs{0, incumbent.lost()};
    const size_t returns = field.returns();
    if (!field.exchange(batch, had_batch, alone, cutoffs)) break;
    had_batch = !batch.empty();
    had_any = had_any || had_batch;
    std::erase_if(batch, [&](const Trial& trial) { return incumbent.dismisses(contest, trial); });
    if (!had_batch) spin_until([&] { return field.returns() != returns || failed; });
    if (batch.empty()) continue;
    if (batch.front().stage < contest.stages()) {
      contest.advance(batch, cutoffs);
    } else {
      ledger.offer(step, {batch.front().candidate, contest.score(batch.front())});
      batch.clear();
    }
  }
  return had_any;
}

}  // namespace

void race(Contest& contest, std::span<const u64> candidates, size_t step, double expected, Ledger& ledger,
          size_t threads) {
  const std::vector<Trial> trials = contest.enter(candidates);
  const std::optional<Choice> best = ledger.best(step);
  Field field(contest, trials, best ? to_double(best->score) : expected);
  std::atomic<bool> failed = false;
  for (bool goes_on = true; goes_on;) {
    parallel_for(std::min(threads, trials.size()), threads, [&](size_t, size_t) {
      try {
        run_trials(contest, field, step, ledger, false, failed);
      } catch (...) {
        failed = true;  // or the others would wait for this thread's trials
        throw;
      }
    });
    goes_on = run_trials(contest, field, step, ledger, true, failed);
  }
}

}  // namespace cbs
