#include "support/machine/cache_lock.hpp"

#include <pthread.h>

#include <memory>

namespace cbs {
namespace {

std::recursive_mutex cache_mutex;

[[gnu::constructor]] void lock_caches_around_forks() {
  // The child's thread has another id, so it cannot open what its parent locked.
  pthread_atfork([] { cache_mutex.lock(); }, [] { cache_mutex.unlock(); }, [] { std::construct_at(&cache_mutex); });
}

}  // namespace

std::unique_lock<std::recursive_mutex> lock_caches() { return std::unique_lock(cache_mutex); }

}  // namespace cbs
