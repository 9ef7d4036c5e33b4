#include "results/write/export.hpp"

#include "cli/commands.hpp"
#include "results/measured_set.hpp"
#include "results/write/output.hpp"
#include "sequences/draw_warnings.hpp"
#include "support/text.hpp"

namespace cbs {

Command export_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp);
    flags.add_option("--format", "NAME", export_format_names() + " [by the extension of FILE]");
    flags.add_option("-s,--dimensions", "DIMS", "Number of coordinates [all]");
    flags.add_option("-n,--points", "POINTS", "The size of a lattice that has none of its own");
    flags.add_output();
    flags.add_source_flags();
  };
  const auto run = [](Flags& flags, Cluster& /*cluster*/) {
    const auto format = flags.find("format") ? flags.find("format") : format_of_extension(flags.text("output"));
    if (!format) refuse("--format is missing; choose from {}", export_format_names());
    const Loaded loaded = flags.open(flags.arguments().front());
    Settings given = flags.settings();
    if (const auto dimensions = flags.find("dimensions")) given.set("dimensions", *dimensions);
    SettingsReader settings(with_source_defaults(given, loaded.source));
    const DrawOptions how = read_draw_options(settings);
    Request request{read_dimensions(settings, loaded.source), {}, 0, how.base};
    if (const auto sizes = flags.find("points")) request.sizes = parse_sizes(*sizes, 2, kIndexLimit);
    const std::string text = export_source(loaded, request, *format);
    if (const auto warning = thousands_warning(flags.text("points"))) print_warning(*warning);
    if (loaded.source.construction && !request.sizes.empty()) warn_of_draw(loaded.source, how, request, print_warning);
    const bool keeps_table = same_name(*format, "csv") || same_name(*format, "json");
    flags.check_output(keeps_table ? Flags::Holds::its_input : Flags::Holds::other);
    write_whole(flags.text("output"), text);
  };
  return {"export", "Write a table in a form that other tools load", "export halton:gain --format python -o table.py",
          declare, run};
}

}  // namespace cbs
