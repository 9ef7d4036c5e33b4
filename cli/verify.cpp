#include "results/verify.hpp"

#include "cli/commands.hpp"
#include "results/write/output.hpp"

namespace cbs {

Command verify_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("TABLE", "A table that search wrote, or the name of a published one");
    flags.add_switch("--optimal",
                     "Also repeat the search by the plain path, to show that no candidate was better; for Sobol' "
                     "numbers and scrambles, only run the search's own code again");
    flags.add_compute();
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    const std::string& name = flags.arguments().front();
    const size_t threads = flags.threads(cluster.threads());
    const std::optional<Table> table = flags.open(name).table;
    if (!table) refuse("{} is not the table of a search, so it has no values to check; use evaluate", name);
    const std::vector<std::string> faults = verify_table(*table, flags.is_set("optimal"), threads, print_message);
    if (!faults.empty()) {
      throw std::runtime_error(fmt::format("{} does not verify: {}{}", name, faults.front(),
                                           faults.size() > 1 ? fmt::format(" (and {} more)", faults.size() - 1) : ""));
    }
    write_whole("", fmt::format("dimensions,values,optimal\n{},verified,{}\n", table->values.size(),
                                flags.is_set("optimal") ? "verified" : "unchecked"));
  };
  return {"verify", "Recompute the values of a table by a plain path that shares no kernel with the search",
          "verify table.csv --optimal", declare, run};
}

}  // namespace cbs
