#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <list>

#include "cli/commands.hpp"
#include "jobs/signals.hpp"
#include "jobs/status_line.hpp"
#include "jobs/worker.hpp"
#include "results/write/output.hpp"
#include "sequences/named_sources.hpp"
#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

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

/// The words after the program's name, with the forms that CLI11 does not know put into those that it does.
std::vector<std::string> usual_words(std::vector<std::string> words) {
  if (!words.empty() && !words.front().starts_with('-')) words.front() = lowercase(words.front());
  if (!words.empty() && (words.front() == "help" || words.front() == "version")) {
    words.push_back("--" + words.front());
    words.erase(words.begin());
    words.front() = lowercase(words.front());
  }
  for (size_t i = 0; i < words.size(); ++i) {
    const bool has_value =
        i + 1 < words.size() && std::ranges::count(split("true false yes no on off 1 0"), lowercase(words[i + 1])) > 0;
    if (words[i] == "--inherit" && !has_value) words[i] += "=true";
  }
  return words;
}

[[noreturn]] void refuse_extra(const CLI::App& command, const Flags& flags) {
  const std::vector<std::string> extra = command.remaining();
  const auto flag = std::ranges::find_if(extra, [](const std::string& word) { return word.starts_with('-'); });
  if (flag == extra.end())
    refuse("{} is more than {} takes; see 'cbsearch {} --help'", quote(join(extra, " ")), command.get_name(),
           command.get_name());
  const std::string name = flag->substr(0, flag->find('='));
  const std::string suggestion = flags.suggestion_for(name.substr(std::min(name.find_first_not_of('-'), name.size())));
  refuse("{} has no flag {}{}", command.get_name(), quote(name),
         suggestion.empty() ? "; see 'cbsearch " + command.get_name() + " --help'" : suggestion);
}

void run_command_line(const std::vector<std::string>& words, Cluster& cluster) {
  const std::array commands{search_cli(), resume_cli(), status_cli(),    evaluate_cli(), verify_cli(),
                            export_cli(), points_cli(), integrate_cli(), report_cli()};
  CLI::App app("Searches for Sobol' numbers and scrambles, Halton factors, Faure multipliers and lattice generators.",
               "cbsearch");
  app.set_version_flag("--version", "cbsearch " CBSEARCH_VERSION);
  app.require_subcommand(1);
  std::list<Flags> flags;
  for (const Command& command : commands) {
    command.declare(flags.emplace_back(*app.add_subcommand(command.name, command.summary)
                                            ->allow_extras()
                                            ->footer("Example: cbsearch " + command.example)));
    flags.back().add_switch("-q,--quiet", "Print no progress");
  }
  app.footer(
      fmt::format("Published tables:\n{}\nOther sources (lattice:1,433,229 and korobov:76 take numbers):\n{}\n\n"
                  "Exit status: 0 done, 1 failure, 2 bad input, 75 stopped with a checkpoint.\n'cbsearch COMMAND "
                  "--help' lists a command's flags.",
                  wrapped(published_names()), wrapped("design, " + source_names())));
  if (words.empty()) refuse("a command is missing; choose from {}, or see --help", names_in(commands));
  if (!words.front().starts_with('-')) find_named(commands, words.front(), "command");
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return;
  } catch (const CLI::ParseError& error) {
    refuse("{}; see 'cbsearch {}--help'", error.what(),
           app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ");
  }
  auto own = flags.begin();
  for (const Command& command : commands) {
    const CLI::App& parsed = *app.get_subcommand(command.name);
    if (parsed.remaining_size() > 0) refuse_extra(parsed, *own);
    if (parsed.parsed()) {
      own->command_line = "cbsearch";
      for (const std::string& word : words) own->command_line += " " + shell_word(word);
      StatusLine line(own->is_set("quiet"));
      const Watcher watcher = [&line](const Reading& reading) { line.report(reading); };
      set_watcher(&watcher);
      command.run(*own, cluster);
      set_watcher(nullptr);
    }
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

/// The words that decide a search and its files. Those about how a rank computes may differ, or all be left out.
std::string what_is_asked(const std::vector<std::string>& words) {
  std::string asked;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string flag = words[i].substr(0, words[i].find('='));
    if (flag == "--threads" || flag == "--isa" || flag == "--rank-timeout") {
      i += flag == words[i] ? 1 : 0;
    } else if (flag != "-q" && flag != "--quiet") {
      asked += words[i] + '\0';
    }
  }
  return asked;
}

/// A launcher that has had to kill a rank reports that, so a batch script can ask for rank 0's own status.
void leave_status(ExitStatus status) {
  const char* path = std::getenv("CBSEARCH_STATUS_FILE");
  if (path != nullptr && *path != 0)
    exit_status_of([&] { write_whole(path, fmt::format("{}\n", static_cast<int>(status))); });
}

ExitStatus run_process(int argc, char** argv) {
  // Other commands stay apart under a launcher, so that each task can work on files of its own.
  const std::vector<std::string> words = usual_words({argv + 1, argv + argc});
  const std::string command = words.empty() ? "" : words.front();
  const bool asks_help = std::ranges::count(words, "--help") + std::ranges::count(words, "-h") > 0;
  const bool is_job = (command == "search" || command == "resume") && !asks_help;
  clean_up_on_signals();
  if (is_job) catch_stop_signals();
  std::optional<Cluster> cluster;
  if (const ExitStatus status = exit_status_of([&] { cluster.emplace(is_job); }); status != kDone) return status;
  const auto differing = cluster->first_to_differ(what_is_asked(words));
  if (cluster->rank() != 0) {
    const ExitStatus status = exit_status_of([&] { serve_as_worker(*cluster); });
    if (status != kDone) cluster->abandon(status);
    // Rank 0 may still be waiting for another, and it has the last word.
    cluster->end_within(3 * seconds_for_leaving(*cluster), status);
    return status;
  }
  const ExitStatus status = exit_status_of([&] {
    if (differing)
      refuse(
          "ranks 0 and {} were asked for different searches, but the ranks of one launch share one; for a sweep, set "
          "CBSEARCH_MPI=off",
          *differing);
    run_command_line(words, *cluster);
  });
  std::cout.flush();
  if (is_job) leave_status(status);
  const std::vector<size_t> silent = dismiss_workers(*cluster);
  if (!silent.empty()) {
    print_message(cluster->name_of(silent.front()) + " does not answer, so the launcher is asked to end it");
    cluster->abandon(status);
  }
  cluster->end_within(2 * seconds_for_leaving(*cluster), status);
  return status;
}

}  // namespace
}  // namespace cbs

int main(int argc,
         char** argv) {  // NOLINT(bugprone-exception-escape): only by a fault in MPI, which ends the job anyway
  cbs::keep_freed_memory();
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file-size limit is an error to report
  const int status = cbs::run_process(argc, argv);
  std::cout.flush();
  std::fflush(nullptr);
  // A stopped search may still be counting, and must not see static objects destroyed.
  std::_Exit(status);
}
