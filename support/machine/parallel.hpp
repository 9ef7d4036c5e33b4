// Loops on threads. The threads are our own: OpenMP's hang a child after a fork, and end the process if one of them
// cannot be started.
#pragma once

#include <algorithm>
#include <functional>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kMostThreads = 1024;

/// Every core that the process may use, unless OMP_NUM_THREADS says otherwise.
size_t default_threads();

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

}  // namespace cbs
