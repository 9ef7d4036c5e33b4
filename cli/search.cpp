#include "cli/commands.hpp"
#include "results/extension.hpp"
#include "results/write/export.hpp"
#include "support/text/text.hpp"

namespace cbs {

void add_job_flags(Flags& flags) {
  flags.add_output();
  flags.add_compute();

  flags.add_option("--checkpoint-every", "TIME", "Time between checkpoints [60s]", "Job");
  flags.add_option("--time-limit", "TIME", "Checkpoint and exit with 75 after this long, as 3h or 02:50:00", "Job");
  flags.add_option("--rank-timeout", "TIME", "Give up on an MPI rank that has been silent for this long [120s]", "Job");
}

JobOptions job_options(const Flags& flags, const std::string& checkpoint) {
  const auto duration = [&](const std::string& key) {
    const auto text = flags.find(key);
    return text ? std::optional(parse_duration(*text, flag_name(key))) : std::nullopt;
  };
  const double rank_timeout = duration("rank-timeout").value_or(kUsualRankTimeout);
  if (rank_timeout < 1) refuse("--rank-timeout must be at least 1s, since a rank may not run for a moment");
  return {flags.text("output"),   checkpoint,       duration("checkpoint-every"),
          duration("time-limit"), flags.threads(0), flags.text("isa"),
          flags.is_set("quiet"),  print_warning,    rank_timeout};
}

Command search_cli() {
  const auto declare = [](Flags& flags) {
    flags.add_arguments("FAMILY", family_names(), false, false);
    flags.add_criterion();
    flags.add_settings({SettingGroup::search});
    flags.add_option("--extend", "SOURCE[@K]",
                     "Keep the coordinates of a table, name or file, or its first K, and search the rest", "Search");
    add_job_flags(flags);
    flags.add_switch("--explain", kExplainHelp);
    flags.add_option("--checkpoint", "DIR", "Keep checkpoints here; the same command then resumes", "Job");
    flags.add_option("--config", "FILE", "A TOML job file whose keys are these flags; the command line wins", "Job");
  };
  const auto run = [](Flags& flags, Cluster& cluster) {
    if (const auto path = flags.find("config")) flags.read_job_file(*path);
    Settings settings = flags.settings();
    if (!flags.arguments().empty()) settings.set("family", lowercase(flags.arguments().front()));
    flags.check_output(Flags::Holds::other);
    if (const auto source = flags.find("extend")) {
      ExtendedSearch extension = extended_search(settings, *source, flags.read_options());
      settings = std::move(extension.settings);
      const std::string format = format_of_extension(flags.text("output")).value_or("csv");
      if (!extension.keeps_all || (format != "csv" && format != "json")) flags.check_output(Flags::Holds::other);
    }
    if (!settings.has("family")) refuse("the family is missing; choose from {}", family_names());
    JobOptions options = job_options(flags, flags.text("checkpoint"));
    if (flags.is_set("explain")) options.explain = print_message;
    run_search_job(settings, options, cluster);
  };
  return {"search", "Find factors, generators or direction numbers, component by component",
          "search halton -s 50 -n 1000 -o table.csv", declare, run};
}

}  // namespace cbs
