#include "criteria/max/full_count.hpp"

#include <mutex>

#include "support/machine/parallel.hpp"

namespace cbs {

bool FullCount::count_culprits(const Subject& subject, double pause) {
  Trial& trial = subject.trial;
  const u64 points = subject.level.points;
  for (const auto& [size_index, suspect] : culprits_.unseen(culprits_seen_[trial.record])) {
    if (size_index != subject.level.size_index) continue;
    const double before = trial.lower;
    standings_.note_count(trial, CbValue(u64{1} << level_of(suspect.k),
                                         count_one_shape(neighbourhood_, points, subject.cells, suspect), points));
    if (trial.lower > before && trial.lower >= pause * (1 - 4 * kDoubleSlack)) return true;
  }
  return false;
}

CbValue FullCount::largest(const Subject& subject, size_t companion, double known) {
  const Projection& others = neighbourhood_.companions[companion];
  const Counter& counter = subject.counters[others.size()];
  CbValue value = counter.largest({neighbourhood_.settled, others, &subject.cells}, known);
  if (uses_culprits() && counter.skips_shapes() && value.approximate() > known)
    culprits_.add({subject.level.size_index, {companion, value.k()}});
  return value;
}

void FullCount::count(const Subject& subject, size_t companion) {
  standings_.note_count(subject.trial, largest(subject, companion, subject.trial.lower));
}

bool FullCount::count_on_threads(const Subject& subject, std::span<const size_t> companions, double pause,
                                 size_t threads) {
  Trial& trial = subject.trial;
  const size_t first = trial.position;
  std::mutex mutex;
  parallel_for(threads, threads, [&](size_t, size_t) {
    std::unique_lock lock(mutex);
    while (trial.position < companions.size() && (trial.lower <= pause || trial.position == first)) {
      const size_t companion = companions[trial.position++];
      const double known = trial.lower;
      lock.unlock();
      CbValue value = largest(subject, companion, known);
      lock.lock();
      standings_.note_count(trial, std::move(value));
    }
  });
  return trial.position == companions.size();
}

}  // namespace cbs
