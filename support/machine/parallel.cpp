#include "support/machine/parallel.hpp"

#include <pthread.h>
#include <sched.h>
#include <atomic>
#include <cstdlib>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include "support/machine/memory.hpp"

namespace cbs {
namespace {

thread_local size_t own_number = 0;
thread_local bool in_loop = false;

/// Loops follow each other within microseconds, so a thread sleeps only after it has waited far longer.
template <class Ready>
void spin_then_sleep(const std::atomic<u32>& word, Ready ready) {
  constexpr size_t kSpins = 1'000'000;
  size_t spins = 0;
  for (u32 seen = word; !ready(seen); seen = word) {
    if (++spins > kSpins) {
      word.wait(seen);
    } else if (spins % 4096 == 0) {
      std::this_thread::yield();
    }
  }
}

/// The helpers of one calling thread. A task is open until the caller has done its own part, and a helper that wakes
/// later than that stays out, so that nobody waits for it.
class Pool {
 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() {
    ending_ = true;
    wake();
    for (std::thread& helper : helpers_) helper.join();
  }

  /// The task must not throw.
  void run(size_t threads, const std::function<void()>& task) {
    grow_to(threads - 1);
    task_ = &task;
    threads_ = threads;
    inside_ |= kOpen;
    wake();
    task();
    inside_ &= ~kOpen;
    spin_then_sleep(inside_, [](u32 inside) { return inside == 0; });
  }

 private:
  static constexpr u32 kOpen = u32{1} << 31;

  void wake() {
    ++round_;
    round_.notify_all();
  }

  void grow_to(size_t helpers) {
    // A thread's stack and its arena of malloc, with room to spare: libc aborts if a thread's own storage does not fit.
    constexpr double kAddressesOfThread = 256e6;
    while (helpers_.size() < helpers && !is_full_) {
      is_full_ = address_space_left() < kAddressesOfThread * static_cast<double>(helpers_.size() + 1);
      try {
        if (!is_full_) helpers_.emplace_back([this, number = helpers_.size() + 1] { serve(number); });
      } catch (const std::system_error&) {
        is_full_ = true;
      }
    }
  }

  void serve(size_t number) {
    own_number = number;
    in_loop = true;
    for (u32 seen = 0;;) {
      spin_then_sleep(round_, [&](u32 round) { return round != seen; });
      seen = round_;
      if (ending_) return;
      if ((inside_++ & kOpen) != 0 && number < threads_) (*task_)();
      if (--inside_ == 0) inside_.notify_one();
    }
  }

  std::vector<std::thread> helpers_;
  bool is_full_ = false;
  std::atomic<u32> round_ = 0;
  std::atomic<u32> inside_ = 0;  // kOpen, and the number of helpers in the task
  std::atomic<bool> ending_ = false;
  const std::function<void()>* task_ = nullptr;
  size_t threads_ = 0;
};

thread_local std::unique_ptr<Pool> own_pool;

Pool& pool() {
  // A child has none of the helpers, so it can neither use them nor wait for their end.
  [[maybe_unused]] static const int registered =
      pthread_atfork(nullptr, nullptr, [] { [[maybe_unused]] const Pool* abandoned = own_pool.release(); });
  if (!own_pool) own_pool = std::make_unique<Pool>();
  return *own_pool;
}

}  // namespace

size_t default_threads() {
  const char* asked = std::getenv("OMP_NUM_THREADS");
  if (const long threads = asked != nullptr ? std::strtol(asked, nullptr, 10) : 0; threads > 0)
    return std::min(static_cast<size_t>(threads), kMostThreads);
  cpu_set_t cores;
  const bool known = sched_getaffinity(0, sizeof cores, &cores) == 0;
  return std::clamp<size_t>(known ? CPU_COUNT(&cores) : std::thread::hardware_concurrency(), 1, kMostThreads);
}

size_t thread_number() { return own_number; }

void loop_on_threads(size_t count, size_t threads, const LoopBody& body) {
  if (in_loop) {
    for (size_t i = 0; i < count; ++i) body(i, 0);
    return;
  }
  std::exception_ptr error;
  std::atomic<size_t> next = 0;
  std::atomic<bool> failed = false;
  pool().run(std::min(threads, count), [&] {
    const bool is_helper = std::exchange(in_loop, true);
    try {
      for (size_t i = next++; i < count && !failed; i = next++) body(i, own_number);
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
    in_loop = is_helper;
  });
  if (error) std::rethrow_exception(error);
}

}  // namespace cbs
