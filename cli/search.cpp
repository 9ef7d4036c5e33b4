#include "cli/commands.hpp"
#include "support/text.hpp"

namespace cbs {

void add_job_flags(Flags& flags) {
  flags.add_output();
  flags.add_compute();
  flags.add_switch("-q,--quiet", "Print no progress");
  flags.add_option("--checkpoint-every", "TIME", "Time between checkpoints [60s]", "Job");
  flags.add_option("--time-limit", "TIME", "Checkpoint and exit with 75 after this long, as 3h or 02:50:00", "Job");
}

JobOptions job_options(const Flags& flags, const std::string& checkpoint) {
  const auto duration = [&](const std::string& key) {
    const auto text = flags.find(key);
    return text ? std::optional(parse_duration(*text, flag_name(key))) : std::nullopt;
  };
  return {flags.text("output"), checkpoint,        duration("checkpoint-every"), duration("time-limit"),
          flags.threads(0),     flags.text("isa"), flags.is_set("quiet"),        print_warning};
}

Command search_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("FAMILY", "halton, faure or lattice", false, false);
    flags.add_criterion();
    flags.add_settings({SettingGroup::search});
    add_job_flags(flags);
    flags.add_option("--checkpoint", "DIR", "Keep checkpoints here; the same command then resumes", "Job");
    flags.add_option("--config", "FILE", "A TOML job file whose keys are these flags; the command line wins", "Job");
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    if (const auto path = flags.find("config")) flags.read_job_file(*path);
    if (flags.arguments().empty()) refuse("the family is missing; search halton, faure or lattice");
    Settings settings = flags.settings();
    settings.set("family", flags.arguments().front());
    run_search_job(settings, job_options(flags, flags.text("checkpoint")), cluster);
  };
  return {"search", "Find factors or generators, component by component", "search halton -s 50 -n 1000 -o table.csv",
          declare, run};
}

}  // namespace cbs
