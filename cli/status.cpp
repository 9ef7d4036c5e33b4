#include "cli/commands.hpp"
#include "results/write/output.hpp"

namespace cbs {

Command status_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("DIR", "The checkpoint folder");
    flags.add_output();
  };
  const auto run = [](Flags& flags, Cluster& /*cluster*/) {
    write_whole(flags.text("output"), job_status(flags.arguments().front(), flags.text("output"), print_warning));
  };
  return {"status", "Show a search's progress and its table so far", "status run1", declare, run};
}

}  // namespace cbs
