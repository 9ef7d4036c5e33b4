#include "results/write/points.hpp"
#include "cli/commands.hpp"
#include "results/measured_set.hpp"
#include "sequences/randomizations/randomize.hpp"
#include "support/text/text.hpp"

namespace cbs {

Command points_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp);
    flags.add_option("--format", "NAME", "csv or npy [npy if FILE ends in .npy, else csv]");
    flags.add_setting("--lower", "BOUNDS", "Scale to a box with these lower bounds: one, or one per coordinate [0]",
                      "Options");
    flags.add_setting("--upper", "BOUNDS", "And these upper bounds [1]", "Options");
    flags.add_switch("--normal", "Map each coordinate to a standard normal variable");
    flags.add_output();
    flags.add_compute();
    flags.add_settings({SettingGroup::sample});
    flags.add_draw_options(randomization_names() + " [none]");
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    const std::string format =
        lowercase(flags.text("format", extension_of(flags.text("output")) == ".npy" ? "npy" : "csv"));
    if (format != "csv" && format != "npy") refuse("--format must be csv or npy, not {}", quote(format));
    const Source source = flags.open(flags.arguments().front()).source;
    const size_t threads = flags.threads(cluster.threads());
    Settings settings = flags.settings();
    if (flags.is_set("normal")) settings.set("normal", "true");
    const Scale scale(settings);
    std::vector<std::string> warnings;  // held back, so that a refusal stays one line
    const Draw points = draw_points(source, settings, [&](const std::string& text) { warnings.push_back(text); });
    scale.require(points.points.dimensions());
    std::ranges::for_each(warnings, print_warning);
    const std::vector<double> first = point_rows(points.points, points.first, 1);
    if (flags.is_set("normal") && std::ranges::count(first, 0.0) > 0) {
      print_warning(
          "the first point has a coordinate of 0, whose normal quantile is cut off at -8.2; add --randomize "
          "recommended");
    }
    using Holds = Flags::Holds;
    const Holds holds = flags.find("format") || format == "npy" ? Holds::other : Holds::measurements;
    flags.check_output(source.is_listed ? Holds::its_input : holds);
    Output output(flags.text("output"));
    write_points(points, scale, format == "npy", threads, output);
    output.commit();
  };
  return {"points", "Write the points of a source", "points halton:gain -s 10 -n 1000 --randomize digital-shift",
          declare, run};
}

}  // namespace cbs
