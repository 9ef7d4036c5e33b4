// Loops on OpenMP's threads, so that a site's OMP_ variables apply.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kMostThreads = 1024;

/// The cores that the process may use. Where OpenMP binds threads, this one may be confined to fewer.
std::vector<int> usable_cores();

/// As many as those, unless OMP_NUM_THREADS says otherwise.
size_t default_threads();

/// How many a loop gets that asks for so many: no more than OMP_THREAD_LIMIT, nor than the limits on memory and
/// processes let start.
size_t granted_threads(size_t threads);

/// Within the body of a loop on threads, the number of this one. Elsewhere 0.
size_t thread_number();

using LoopBody = std::function<void(size_t i, size_t thread)>;

/// The part of parallel_for that needs threads.
void loop_on_threads(size_t count, size_t threads, const LoopBody& body);

/// Runs body(i, thread) for each i below `count`, in increasing order on each thread, and throws the first exception of
/// any. It may use fewer threads than it is given, and uses one inside another such loop.
template <class Body>
void parallel_for(size_t count, size_t threads, Body body) {
  if (threads > 1 && count > 1) return loop_on_threads(count, threads, std::ref(body));
  for (size_t i = 0; i < count; ++i) body(i, size_t{0});
}

/// Runs body(begin, end, thread) for runs of the indices below `count`, so that a turn outlasts the taking of it.
template <class Body>
void parallel_runs(size_t count, size_t run, size_t threads, Body body) {
  parallel_for(ceil_div(count, run), threads,
               [&](size_t i, size_t thread) { body(i * run, std::min(count, (i + 1) * run), thread); });
}

/// Runs body(begin, end) for each thread's share of a column's points. A shorter share would be over before the threads
/// had gathered.
template <class Body>
void parallel_shares(size_t points, size_t threads, Body body) {
  parallel_runs(points, std::max<size_t>(ceil_div(points, threads), 4096), threads,
                [&](size_t begin, size_t end, size_t) { body(begin, end); });
}

}  // namespace cbs
