// The last stage: a candidate's projections, each with all its shapes.
#pragma once

#include "criteria/screens/culprits.hpp"

namespace cbs {

/// Lets the full count pass over the shapes that coarser histograms show to be below the bar; see bounded_count.hpp.
class BoundedCount final : public CountingAid {
 public:
  static constexpr std::string_view kName = "bounded-count";
  static bool serves(const Problem& problem) { return problem.can_skip_shapes; }

  BoundedCount(Arena& arena, const Problem& problem) : CountingAid(arena, problem) { hints_.skips_shapes = true; }
};

class FullCount final : public Screen {
 public:
  static constexpr std::string_view kName = "count";
  static bool serves(const Problem& /*problem*/) { return true; }

  FullCount(Arena& arena, const Problem& problem)
      : Screen(arena, problem), counters_(arena.memory.counters[level().size_index]) {}

  /// A digit forecast mostly names a factor's worst shapes, so the first to be counted in full wins.
  bool takes_all_threads() const override { return hints_.skips_shapes && (problem_.candidates == 1 || hints_.digits); }

  bool raise(size_t /*round*/, std::span<Trial> trials, const Cutoffs& cutoffs) override {
    Trial& trial = trials.front();
    const Cells& cells = cells_of(trial, bits_read_by(counters_));
    if (hints_.culprits != nullptr && hints_.culprits->holds_up(trial, cells, cutoffs.pause)) return false;
    if (takes_all_threads()) return count_on_threads(trial, cells, cutoffs.pause);
    const size_t s = level().size_index;
    return work_through(trial, problem_.projections, cutoffs, [&](size_t p) {
      standings_.note_count(trial, s, p, largest(cells, p, standings_.bar(trial, s, p)));
    });
  }

 private:
  CbValue largest(const Cells& cells, size_t companion, double bar) const {
    const Projection& others = arena_.neighbourhood.companions[companion];
    const Counter& counter = counters_[others.size()];
    const Columns columns(arena_.neighbourhood.settled, others, &cells);
    CbValue value = hints_.skips_shapes ? counter.largest(columns, bar)
                                        : largest_of(counter.count(columns).front(), columns, level().points);
    if (hints_.culprits != nullptr && value.approximate() > bar) hints_.culprits->add({companion, value.k()});
    return value;
  }

  /// The coordinate alone goes first, since it is cheap and has no forecast. Then come those that are forecast to be
  /// the worst, or else the highest orders, since their values spare the most.
  std::vector<size_t> worst_first(const Trial& trial) const {
    std::vector<size_t> order(problem_.projections);
    std::iota(order.begin(), order.end(), 0);
    if (hints_.digits) {
      std::ranges::transform(hints_.digits->suspects(trial.candidate), order.begin() + 1, &Suspect::companion);
    } else {
      std::reverse(order.begin() + 1, order.end());
    }
    return order;
  }

  bool count_on_threads(Trial& trial, const Cells& cells, double pause) {
    const std::vector<size_t> order = worst_first(trial);
    const size_t first = trial.position;
    std::mutex mutex;
    parallel_for(arena_.threads, arena_.threads, [&](size_t, size_t) {
      std::unique_lock lock(mutex);
      while (trial.position < order.size() && (trial.lower <= pause || trial.position == first)) {
        const size_t p = order[trial.position++];
        const double bar = standings_.bar(trial, level().size_index, p);
        lock.unlock();
        CbValue value = largest(cells, p, bar);
        lock.lock();
        standings_.note_count(trial, level().size_index, p, std::move(value));
      }
    });
    return trial.position == order.size();
  }

  std::span<const Counter> counters_;  // by order
};

}  // namespace cbs
