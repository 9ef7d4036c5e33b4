#include "cli/commands.hpp"
#include "integration/integrands/integrand.hpp"
#include "results/write/integration_table.hpp"
#include "results/write/output.hpp"
#include "sequences/randomizations/randomize.hpp"

namespace cbs {

Command integrate_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp, true);
    flags.add_option("--function", "NAME", integrand_names() + "; with parameters as asian:strike=45");
    flags.add_option("--replicates", "V", "Independent randomizations [25]");
    flags.add_switch("--no-monte-carlo", "Leave out the rows of plain Monte Carlo");
    flags.add_switch("--each", "Give the estimate of each replicate, in place of their mean and variance");
    flags.add_output();
    flags.add_compute();
    flags.add_settings({SettingGroup::sample});
    flags.add_draw_options("A list from " + randomization_names() + " [what suits each source]");
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    if (!flags.find("function")) refuse("--function is missing; choose from {}", integrand_names());
    const IntegrationOptions options{flags.settings(),
                                     flags.text("function"),
                                     flags.count("replicates", 25, 1, 10'000'000),
                                     !flags.is_set("no-monte-carlo"),
                                     flags.threads(cluster.threads()),
                                     print_warning,
                                     flags.is_set("each")};
    require_writable(flags.text("output"));
    std::vector<Source> sources;
    for (const std::string& name : flags.arguments()) sources.push_back(flags.open(name).source);
    flags.check_output(Flags::Holds::measurements);
    write_integration_table(std::move(sources), options, flags.text("output"));
  };
  return {"integrate", "Measure the error of point sets on a test integrand",
          "integrate halton:gain sobol --function asian -n 1000,8000", declare, run};
}

}  // namespace cbs
