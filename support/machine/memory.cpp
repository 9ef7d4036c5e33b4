#include "support/machine/memory.hpp"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "support/machine/cache_lock.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Schedulers confine a job through its control group or one of that group's ancestors.
double control_group_limit() {
  double limit = std::numeric_limits<double>::infinity();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::/");
    if (!unified && line.find(":memory:/") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (std::filesystem::path group = line.substr(line.find('/') + 1);; group = group.parent_path()) {
      double bytes = 0;
      if (std::ifstream(root / group / (unified ? "memory.max" : "memory.limit_in_bytes")) >> bytes) {
        limit = std::min(limit, bytes);
      }
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

std::atomic<int> memory_sharers = 1;

}  // namespace

double address_space_left() {
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) != 0 || address_space.rlim_cur == RLIM_INFINITY)
    return std::numeric_limits<double>::infinity();
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return static_cast<double>(address_space.rlim_cur) - pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double memory_limit() {
  const auto lock = lock_caches();
  static const double node = std::min(
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)), control_group_limit());
  static const double address_space = address_space_left();
  return std::min(node / memory_sharers, address_space);
}

void share_memory_among(int processes) { memory_sharers = processes; }

void require_memory(double bytes, std::string_view remedy) {
  if (bytes > memory_limit()) {
    refuse("this needs about {:.3g} GB of memory, and there are {:.3g} GB{}; {}", bytes / 1e9, memory_limit() / 1e9,
           memory_sharers > 1
               ? fmt::format(" for each of this node's {} ranks, which threads would share", memory_sharers.load())
               : "",
           remedy);
  }
}

void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_TOP_PAD, 4 << 20);
#endif
}

}  // namespace cbs
