#include "cli/commands.hpp"

namespace cbs {

Command resume_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("DIR", "The checkpoint folder");
    flags.add_option("-s,--dimensions", "MORE", "Extend the search to this many dimensions");
    add_job_flags(flags);
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    std::optional<size_t> dimensions;
    if (flags.find("dimensions")) dimensions = flags.count("dimensions", 0, 1, kMostDimensions);
    resume_job(dimensions, job_options(flags, flags.arguments().front()), cluster);
  };
  return {"resume", "Continue or extend a search from its checkpoint", "resume run1 -s 360 -o table.csv", declare, run};
}

}  // namespace cbs
