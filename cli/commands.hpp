// The commands of the program, one file each.
#pragma once

#include "cli/flags.hpp"
#include "jobs/job.hpp"

namespace cbs {

/// A failure is an exception, which main turns into a message and an exit status.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  void (*declare)(Flags&);
  void (*run)(Flags&, Cluster&);
};

Command search_cli();
Command resume_cli();
Command status_cli();
Command evaluate_cli();
Command verify_cli();
Command export_cli();
Command points_cli();
Command integrate_cli();
Command report_cli();

inline constexpr const char* kSourceHelp =
    "A file, - for standard input, or a name such as halton:gain; 'cbsearch --help' lists them";
inline constexpr const char* kExplainHelp = "Print the stages that will run, on standard error";

/// What search and resume share.
void add_job_flags(Flags& flags);
JobOptions job_options(const Flags& flags, const std::string& checkpoint);

}  // namespace cbs
