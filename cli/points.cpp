#include "results/write/points.hpp"
#include "cli/commands.hpp"
#include "results/measured_set.hpp"
#include "sequences/randomizations/randomize.hpp"

namespace cbs {

Command points_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp);
    flags.add_option("--format", "NAME", "csv or npy [npy if FILE ends in .npy, else csv]");
    flags.add_output();
    flags.add_settings({SettingGroup::sample});
    flags.add_draw_options(randomization_names() + " [none]");
  };
  const auto run = [](Flags& flags, Cluster& /*cluster*/) {
    const std::string format = flags.text("format", flags.text("output").ends_with(".npy") ? "npy" : "csv");
    if (format != "csv" && format != "npy") refuse("--format must be csv or npy, not {}", quote(format));
    const Draw points = draw_points(flags.open(flags.arguments().front()).source, flags.settings(), print_warning);
    Output output(flags.text("output"));
    write_points(points, format == "npy", output);
    output.commit();
  };
  return {"points", "Write the points of a source", "points halton:gain -s 10 -n 1000 --randomize digital-shift",
          declare, run};
}

}  // namespace cbs
