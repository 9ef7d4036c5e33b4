#include "results/write/export.hpp"

#include "cli/commands.hpp"
#include "results/measured_set.hpp"
#include "results/write/output.hpp"
#include "support/text.hpp"

namespace cbs {

Command export_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp);
    flags.add_option("--format", "NAME", export_format_names());
    flags.add_option("-s,--dimensions", "DIMS", "Number of coordinates [all]");
    flags.add_option("-n,--points", "POINTS", "The size of a lattice that has none of its own");
    flags.add_output();
    flags.add_source_flags();
  };
  const auto run = [](Flags& flags, Cluster& /*cluster*/) {
    if (!flags.find("format")) refuse("--format is missing; choose from {}", export_format_names());
    const Loaded loaded = flags.open(flags.arguments().front());
    Settings given = flags.settings();
    if (const auto dimensions = flags.find("dimensions")) given.set("dimensions", *dimensions);
    SettingsReader settings(with_source_defaults(given, loaded.source));
    Request request{read_dimensions(settings, loaded.source), {}, 0, read_draw_options(settings).base};
    if (const auto sizes = flags.find("points")) request.sizes = parse_sizes(*sizes, 2, kIndexLimit);
    write_whole(flags.text("output"), export_source(loaded, request, flags.text("format")));
  };
  return {"export", "Write a table in a form that other tools load", "export halton:gain --format python -o table.py",
          declare, run};
}

}  // namespace cbs
