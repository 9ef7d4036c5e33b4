#include "results/write/points.hpp"
#include "cli/commands.hpp"
#include "results/measured_set.hpp"
#include "sequences/randomizations/randomize.hpp"
#include "support/text.hpp"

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
    const std::string format =
        lowercase(flags.text("format", extension_of(flags.text("output")) == ".npy" ? "npy" : "csv"));
    if (format != "csv" && format != "npy") refuse("--format must be csv or npy, not {}", quote(format));
    const Source source = flags.open(flags.arguments().front()).source;
    const Draw points = draw_points(source, flags.settings(), print_warning);
    using Holds = Flags::Holds;
    const Holds holds = flags.find("format") || format == "npy" ? Holds::other : Holds::measurements;
    flags.check_output(source.is_listed ? Holds::its_input : holds);
    Output output(flags.text("output"));
    write_points(points, format == "npy", output);
    output.commit();
  };
  return {"points", "Write the points of a source", "points halton:gain -s 10 -n 1000 --randomize digital-shift",
          declare, run};
}

}  // namespace cbs
