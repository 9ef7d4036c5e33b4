#include "support/machine/parallel.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>

#include <atomic>
#include <cstdlib>
#include <future>
#include <thread>

#include "support/machine/memory.hpp"

namespace cbs {
namespace {

thread_local size_t own_number = 0;
thread_local bool in_loop = false;

/// The largest team that this thread has asked for, and what it could have.
struct TeamSize {
  size_t asked = 1;
  size_t granted = 1;
};
thread_local TeamSize team_size;

/// A child has none of its parent's threads, and libgomp would wait for them. So the team of the forking thread ends
/// first, and both sides start a new one when they need it. A hard pause would end other threads' teams under libomp.
[[gnu::constructor]] void end_team_before_forks() {
  pthread_atfork(
      [] {
        omp_pause_resource_all(omp_pause_soft);
        team_size = {};
      },
      nullptr, nullptr);
}

/// OMP_STACKSIZE is in kilobytes, unless it has a unit.
double asked_stack_bytes() {
  const char* text = std::getenv("OMP_STACKSIZE");
  char* unit = nullptr;
  const double number = text != nullptr ? std::strtod(text, &unit) : 0;
  if (number <= 0) return 0;
  const std::string_view rest(unit);
  const auto has = [&](const char* letters) { return rest.find_first_of(letters) != std::string_view::npos; };
  if (has("gG")) return number * 0x1p30;
  if (has("mM")) return number * 0x1p20;
  return has("bB") ? number : number * 0x1p10;
}

/// OpenMP ends the process if it cannot start a thread, so they are tried first.
size_t startable_threads(size_t wanted) {
  // A thread's stack and its arena of malloc, with room to spare: libc aborts if a thread's own storage does not fit.
  constexpr double kAddressesOfThread = 256e6;
  // For those that MPI, a progress line or the host program may yet start.
  constexpr size_t kSpareThreads = 2;
  const double fitting = std::max(address_space_left(), 0.0) / (kAddressesOfThread + asked_stack_bytes());
  wanted = static_cast<size_t>(std::min(static_cast<double>(wanted), fitting));
  if (wanted == 0) return 0;
  std::promise<void> end;
  const std::shared_future<void> ended = end.get_future();
  std::vector<std::jthread> tried;
  tried.reserve(wanted + kSpareThreads);
  try {
    while (tried.size() < wanted + kSpareThreads) tried.emplace_back([ended] { ended.wait(); });
  } catch (const std::system_error&) {
    wanted = tried.size() - std::min(tried.size(), kSpareThreads);
  }
  end.set_value();
  return wanted;
}

}  // namespace

std::vector<int> usable_cores() {
  std::vector<int> cores;
  for (int place = 0; place < omp_get_num_places() && omp_get_proc_bind() != omp_proc_bind_false; ++place) {
    cores.resize(cores.size() + omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cores.data() + cores.size() - omp_get_place_num_procs(place));
  }
  cpu_set_t mask;
  if (cores.empty() && sched_getaffinity(0, sizeof mask, &mask) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &mask)) cores.push_back(core);
    }
  }
  std::ranges::sort(cores);
  cores.erase(std::unique(cores.begin(), cores.end()), cores.end());
  return cores;
}

size_t default_threads() {
  const char* asked = std::getenv("OMP_NUM_THREADS");
  if (const long threads = asked != nullptr ? std::strtol(asked, nullptr, 10) : 0; threads > 0)
    return std::min(static_cast<size_t>(threads), kMostThreads);
  const size_t cores = usable_cores().size();
  return std::clamp<size_t>(cores > 0 ? cores : std::thread::hardware_concurrency(), 1, kMostThreads);
}

size_t granted_threads(size_t threads) {
  threads = std::min(threads, static_cast<size_t>(omp_get_thread_limit()));
  // Once a limit has been met, it is not tried again.
  if (threads > team_size.asked && team_size.granted == team_size.asked)
    team_size = {threads, team_size.granted + startable_threads(threads - team_size.granted)};
  return std::min(threads, team_size.granted);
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
  // A short loop takes the whole team too, since libgomp would end the threads that it leaves out.
#pragma omp parallel num_threads(static_cast <int>(granted_threads(threads)))
  if (const auto number = static_cast<size_t>(omp_get_thread_num()); number < count) {
    own_number = number;
    in_loop = true;
    try {
      for (size_t i = next++; i < count && !failed; i = next++) body(i, number);
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
    in_loop = false;
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace cbs
