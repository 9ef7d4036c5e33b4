#include "support/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "support/input_error.hpp"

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

double measure_memory_limit() {
  double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0) limit = std::min(limit, static_cast<double>(address_space.rlim_cur));
  return std::min(limit, control_group_limit());
}

}  // namespace

double memory_limit() {
  static const double limit = measure_memory_limit();
  return limit;
}

void require_memory(double bytes, std::string_view remedy) {
  if (bytes > memory_limit()) {
    refuse("this needs about {:.3g} GB of memory, and there are {:.3g} GB; {}", bytes / 1e9, memory_limit() / 1e9,
           remedy);
  }
}

}  // namespace cbs
