#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <list>

#include "cli/commands.hpp"
#include "jobs/signals.hpp"
#include "jobs/worker.hpp"
#include "sequences/named_sources.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

enum ExitStatus : int { kDone = 0, kFailed = 1, kBadInput = 2, kSuspended = 75 };

std::string wrapped(const std::string& text) {
  std::string lines = " ";
  for (const std::string_view word : split(text, " ")) {
    if (lines.size() - (lines.rfind('\n') + 1) + word.size() > 100) lines += "\n ";
    lines += " " + std::string(word);
  }
  return lines;
}

void run_command_line(int argc, char** argv, Cluster& cluster) {
  const std::array commands{search_cli(), resume_cli(), status_cli(),    evaluate_cli(), verify_cli(),
                            export_cli(), points_cli(), integrate_cli(), report_cli()};
  CLI::App app("Exact searches for Halton factors, Faure multipliers and lattice generators.", "cbsearch");
  app.set_version_flag("--version", "cbsearch " CBSEARCH_VERSION);
  app.require_subcommand(1);
  std::list<Flags> flags;
  for (const Command& command : commands) {
    command.declare(flags.emplace_back(
        *app.add_subcommand(command.name, command.summary)->footer("Example: cbsearch " + command.example)));
  }
  app.footer(
      fmt::format("Published tables:\n{}\nOther sources (lattice:1,433,229 and korobov:76 take numbers):\n{}\n\n"
                  "Exit status: 0 done, 1 failure, 2 bad input, 75 stopped with a checkpoint.\n'cbsearch COMMAND "
                  "--help' lists a command's flags.",
                  wrapped(published_names()), wrapped(source_names())));
  if (argc < 2) refuse("a command is missing; choose from {}, or see --help", names_in(commands));
  if (argv[1][0] != '-') find_named(commands, argv[1], "command");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return;
  } catch (const CLI::ParseError& error) {
    refuse("{}; see 'cbsearch {}--help'", error.what(),
           app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ");
  }
  auto own = flags.begin();
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) command.run(*own, cluster);
    ++own;
  }
}

template <class Work>
ExitStatus exit_status_of(Work work) {
  const auto fail = [](ExitStatus status, const char* message) {
    print_message(message);
    return status;
  };
  try {
    work();
    return kDone;
  } catch (const InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const Suspended& stop) {
    return fail(kSuspended, stop.what());
  } catch (const std::bad_alloc&) {
    return fail(kBadInput, "this does not fit in memory; use fewer points, dimensions or threads");
  } catch (const std::exception& error) {
    return fail(kFailed, error.what());
  }
}

ExitStatus run_process(int argc, char** argv) {
  // Other commands stay apart under a launcher, so that each task can work on files of its own.
  const std::string_view command = argc > 1 ? argv[1] : "";
  const bool is_job = command == "search" || command == "resume";
  if (is_job) catch_stop_signals();
  std::optional<Cluster> cluster;
  if (const ExitStatus status = exit_status_of([&] { cluster.emplace(is_job); }); status != kDone) return status;
  if (cluster->rank() != 0) return exit_status_of([&] { serve_as_worker(*cluster); });
  const ExitStatus status = exit_status_of([&] { run_command_line(argc, argv, *cluster); });
  dismiss_workers(*cluster);
  return status;
}

}  // namespace
}  // namespace cbs

int main(int argc,
         char** argv) {  // NOLINT(bugprone-exception-escape): only by a fault in MPI, which ends the job anyway
#ifdef __GLIBC__
  // Each step frees what the next allocates. Handing that back to the system in between would cost page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_TOP_PAD, 4 << 20);
#endif
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file-size limit is an error to report
  const int status = cbs::run_process(argc, argv);
  std::cout.flush();
  std::fflush(nullptr);
  // A stopped search may still be counting, and must not see static objects destroyed.
  std::_Exit(status);
}
