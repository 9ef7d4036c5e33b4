#include "cli/commands.hpp"
#include "results/write/evaluation.hpp"
#include "search/explanation.hpp"

namespace cbs {

Command evaluate_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp);
    flags.add_option(
        "--by", "VIEW",
        "dimension, projection, level or summary; for base-2 nets, pair (t-values) or profile [dimension]");
    flags.add_switch("--exact", "Add exact fractions");
    flags.add_switch("--cqe", "Say whether every C_b(k) <= 1, and if not, which k breaks it");
    flags.add_switch("--t-value", "Give t, where n is a power of the criterion base");
    flags.add_switch("--repair-base", "Give the smallest prime base in which the set is c.q.e.");
    flags.add_switch("--discrepancy",
                     "Give the L2-star, centred, wrap-around, mixture and (in 1 or 2 dimensions) star discrepancies");
    flags.add_switch(
        "--spectral",
        "Add the normalized spectral test of a lattice: the least over the projections of --order and --window");
    flags.add_switch("--explain", kExplainHelp);
    flags.add_output();
    flags.add_compute();
    flags.add_criterion();
    flags.add_draw_options("Randomize the points first; see 'points --help' [none]");
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    const EvaluationOptions options{flags.text("by"),
                                    flags.is_set("exact"),
                                    flags.is_set("cqe"),
                                    flags.is_set("t-value"),
                                    flags.is_set("repair-base"),
                                    flags.is_set("discrepancy"),
                                    flags.is_set("spectral"),
                                    flags.threads(cluster.threads()),
                                    print_warning};
    require_writable(flags.text("output"));
    const Source source = flags.open(flags.arguments().front()).source;
    const MeasuredSet measured(source, flags.settings(), print_warning, options.questions());
    flags.check_output(Flags::Holds::measurements);
    warn_of_repeats(measured, source, print_warning);
    if (flags.is_set("explain"))
      std::ranges::for_each(explain_values(*measured.criterion, measured.points), print_message);
    Output output(flags.text("output"));
    write_evaluation(measured, options, output);
    output.commit();
  };
  return {"evaluate", "Measure a point set under a criterion", "evaluate halton:fl -n 1000 --by summary", declare, run};
}

}  // namespace cbs
