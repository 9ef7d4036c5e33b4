// Loops on threads.
#pragma once

#include <omp.h>

#include <atomic>
#include <exception>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kMostThreads = 1024;

/// Every core that the process may use, unless OMP_NUM_THREADS says otherwise.
inline size_t default_threads() { return static_cast<size_t>(omp_get_max_threads()); }

/// Runs body(i, thread) for each i below `count`, in increasing order on each thread. An exception cannot leave an
/// OpenMP region, so the first one is carried out of it.
template <class Body>
void parallel_for(size_t count, size_t threads, Body body) {
  if (threads <= 1 || count <= 1) {
    for (size_t i = 0; i < count; ++i) body(i, size_t{0});
    return;
  }
  std::exception_ptr error;
  std::atomic<size_t> next = 0;
  std::atomic<bool> failed = false;
#pragma omp parallel num_threads(static_cast <int>(threads))
  try {
    for (size_t i = next++; i < count && !failed; i = next++) body(i, static_cast<size_t>(omp_get_thread_num()));
  } catch (...) {
    if (!failed.exchange(true)) error = std::current_exception();
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace cbs
