#include "results/write/export.hpp"

#include <cstdio>

#include "cli/commands.hpp"

#include "results/write/output.hpp"

namespace cbs {

Command export_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("SOURCE", kSourceHelp);
    flags.add_option("--format", "NAME", export_format_names() + " [by the extension of FILE]");
    flags.add_setting("-s,--dimensions", "DIMS", "Number of coordinates [all]", "Options");
    flags.add_setting("-n,--points", "POINTS", "The size of a lattice that has none of its own", "Options");
    flags.add_output();
    flags.add_source_flags();
  };
  const auto run = [](Flags& flags, Cluster& /*cluster*/) {
    const auto format = flags.find("format") ? flags.find("format") : format_of_extension(flags.text("output"));
    if (!format) refuse("--format is missing; choose from {}", export_format_names());
    const Loaded loaded = flags.open(flags.arguments().front());
    const std::string text = export_source(loaded, flags.settings(), *format, print_warning);
    const bool keeps_table = same_name(*format, "csv") || same_name(*format, "json");
    const bool keeps_rows =
        !flags.find("points") && flags.count("dimensions", kMostDimensions, 1, kMostDimensions) >=
                                     (loaded.table ? loaded.table->values.size() : loaded.source.most_dimensions);
    flags.check_output(keeps_table && keeps_rows ? Flags::Holds::all_its_rows : Flags::Holds::other);
    write_whole(flags.text("output"), text);
    if (same_name(*format, "dakota")) {
      print_message("these lines of Dakota's input go with the file:");
      std::fputs(dakota_lines(loaded.source, text, flags.text("output")).c_str(), stderr);
    }
  };
  return {"export", "Write a table in a form that other tools load", "export halton:gain --format python -o table.py",
          declare, run};
}

}  // namespace cbs
