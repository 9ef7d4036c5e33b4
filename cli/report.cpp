#include "results/report/report.hpp"

#include "cli/commands.hpp"
#include "results/write/output.hpp"

namespace cbs {

Command report_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp, true);
    flags.add_option("--function", "NAME", "The integrand of the variance figure; see 'integrate --help' [g]");
    flags.add_option("--replicates", "V", "Independent randomizations for that figure [16]");
    flags.add_output();
    flags.add_compute();
    flags.add_criterion();
    flags.add_draw_options(
        "Randomize the points; see 'points --help' [none, and for variances what suits each source]");
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    const ReportOptions options{flags.settings(),
                                flags.text("function", "g"),
                                flags.count("replicates", 16, 2, 100'000),
                                flags.threads(cluster.threads()),
                                CBSEARCH_VERSION,
                                flags.command_line};
    require_writable(flags.text("output"));
    std::vector<Loaded> sources;
    for (const std::string& name : flags.arguments()) sources.push_back(flags.open(name));
    flags.check_output(Flags::Holds::other);
    write_whole(flags.text("output"), make_report(sources, options, print_warning));
  };
  return {"report", "Compare sources on one self-contained HTML page", "report halton:max halton:fl -o report.html",
          declare, run};
}

}  // namespace cbs
