#include "jobs/launcher.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Of Open MPI, of MPICH and Intel MPI, and of Slurm.
constexpr std::array kSizeVariables{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
constexpr std::array kRankVariables{"OMPI_COMM_WORLD_RANK", "PMIX_RANK",  "PMI_RANK", "PMI_ID",
                                    "PALS_RANKID",          "ALPS_APP_PE"};

struct Launcher {
  std::string_view processes;
  std::string_view variables;
};

constexpr std::array kLaunchers{
    Launcher{"hydra_pmi_proxy", "PMI_SIZE PMI_RANK PMI_ID PMI_FD PMI_PORT MPI_LOCALNRANKS"},
    Launcher{"orterun orted prterun prted", "OMPI_COMM_WORLD_SIZE OMPI_COMM_WORLD_RANK PMIX_RANK PMIX_NAMESPACE"},
    Launcher{"palsd", "PALS_RANKID PALS_APID"},
};

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

std::string process_file(u64 pid, std::string_view name) {
  std::ifstream file(fmt::format("/proc/{}/{}", pid, name));
  std::string text;
  std::getline(file, text, '\xff');
  return text;
}

struct Process {
  u64 pid = 0;
  std::string name;
  u64 parent = 0;
  bool has_terminal = false;
  std::string start_time;
};

/// This process, its parent, and so on.
std::vector<Process> ancestry() {
  std::vector<Process> line;
  for (auto pid = static_cast<u64>(getpid()); pid != 0; pid = line.back().parent) {
    const std::string status = process_file(pid, "stat");
    const size_t close = status.rfind(')');
    if (close == std::string::npos) break;
    const std::vector<std::string_view> fields = split(std::string_view(status).substr(close + 1), " ");
    if (fields.size() < 20) break;
    const size_t open = status.find('(') + 1;
    line.push_back({pid, status.substr(open, close - open), to_integer(fields[1]).value_or(0), fields[4] != "0",
                    std::string(fields[19])});
  }
  return line;
}

std::string environment_of(u64 pid) { return '\0' + process_file(pid, "environ"); }
std::string entry_of(const char* name) { return fmt::format("{}{}={}{}", '\0', name, std::getenv(name), '\0'); }

/// The batch script which this process runs in, unless a step of Slurm lies between them. A script inherits the
/// variables of the step in which it was submitted, and those say nothing about its own processes.
struct BatchScript {
  std::string environment;
  /// The processes from this one up to it.
  std::vector<Process> below;

  /// A launcher in the script sets its variables anew, though some may get the values that they had. It is known by its
  /// process, or by a variable that does differ.
  bool hands_down(const char* name) const {
    const auto is_same = [&](const char* own) { return environment.find(entry_of(own)) != std::string::npos; };
    for (const Launcher& launcher : kLaunchers) {
      if (std::ranges::count(split(launcher.variables), name) == 0) continue;
      for (const std::string_view process : split(launcher.processes)) {
        if (std::ranges::count(below, process, &Process::name) > 0) return false;
      }
      for (const std::string_view variable : split(launcher.variables)) {
        if (const std::string own(variable); is_set(own.c_str()) && !is_same(own.c_str())) return false;
      }
    }
    return is_same(name);
  }
};

BatchScript batch_script() {
  const std::vector<Process> line = ancestry();
  const auto script = [&](size_t i) {
    return BatchScript{environment_of(line[i].pid), {line.data(), line.data() + i}};
  };
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i].name == "slurm_script") return script(i);
    if (line[i].name != "slurmstepd") continue;
    const bool is_batch = i > 0 && process_file(line[i].pid, "cmdline").find(".batch]") != std::string::npos;
    return is_batch ? script(i - 1) : BatchScript();
  }
  return {};
}

/// `srun --pty bash` announces all its tasks, but runs what is typed in one. A launcher typed there is another matter.
bool is_in_interactive_step() {
  if (!is_set("SLURM_PTY_PORT") || is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALNRANKS")) return false;
  const std::vector<Process> line = ancestry();
  return std::ranges::count(line, "slurmstepd", &Process::name) == 0 || line.front().has_terminal;
}

}  // namespace

std::optional<Launch> find_launch() {
  const char* variable = std::getenv("CBSEARCH_MPI");
  const std::string_view wish = variable == nullptr || *variable == 0 ? "auto" : variable;
  if (!same_name(wish, "auto"))
    return parse_switch(wish, "CBSEARCH_MPI, unless it is auto, on or off,") ? std::optional(Launch()) : std::nullopt;
  if (is_in_interactive_step()) return std::nullopt;
  const BatchScript script = is_set("SLURM_JOB_ID") || is_set("SLURM_STEP_NUM_TASKS") ? batch_script() : BatchScript();
  const auto is_own = [&](const char* name) { return is_set(name) && !script.hands_down(name); };
  const auto* size = std::ranges::find_if(kSizeVariables, is_own);
  const auto* rank = std::ranges::find_if(kRankVariables, is_own);
  const bool is_first = rank == kRankVariables.end() || to_integer(std::getenv(*rank)) == 0U;
  if (size == kSizeVariables.end())
    return rank == kRankVariables.end() ? std::nullopt : std::optional(Launch{std::nullopt, is_first});
  const u64 tasks = to_integer(std::getenv(*size)).value_or(1);
  return tasks > 1 ? std::optional(Launch{tasks, is_first}) : std::nullopt;
}

void claim_launch() {
  // The task is the eldest process that has this one's place in this launch. Each search leaves a mark in its name.
  std::vector<std::string> place;
  for (const char* name :
       {"PMIX_NAMESPACE", "PMIX_RANK", "PMI_FD", "PMI_RANK", "PMI_PORT", "PMI_ID", "PALS_APID", "PALS_RANKID"}) {
    if (is_set(name)) place.push_back(entry_of(name));
  }
  const std::vector<Process> line = ancestry();
  const auto launcher = std::ranges::find_if(line, [&](const Process& process) {
    const std::string environment = environment_of(process.pid);
    return std::ranges::any_of(place,
                               [&](const std::string& entry) { return environment.find(entry) == std::string::npos; });
  });
  if (place.empty() || launcher - line.begin() < 2) return;
  // The launcher removes its own folder when it ends.
  const char* folder = std::getenv("PMIX_SERVER_TMPDIR");
  const Process& task = *std::prev(launcher);
  const std::string mark = fmt::format("{}/.cbsearch-task-{}-{}-{}", folder != nullptr ? folder : "/tmp", getuid(),
                                       task.pid, task.start_time);
  const int file = open(mark.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (file >= 0) close(file);
  if (file < 0 && errno == EEXIST) {
    refuse(
        "MPI starts only once in a launched script, and an earlier search has used it; give each search its own mpirun "
        "or srun, or set CBSEARCH_MPI=off to run this one alone");
  }
}

void bound_launchers_wait() {
  const std::vector<Process> line = ancestry();
  const auto launcher = std::ranges::find_if(line, [](const Process& process) {
    return process.name.starts_with("mpirun") || process.name.starts_with("mpiexec") || process.name == "orterun" ||
           process.name == "prterun";
  });
  if (launcher == line.end()) return;
  // A process's folder stays empty once it has ended, even if its number is used again. Open MPI ignores a first
  // SIGTERM here, and crashes at a later one.
  std::array<std::string, 3> words{
      "sh", "-c", fmt::format("cd /proc/{0} && sleep 15 && [ -e stat ] && kill -9 {0}", launcher->pid)};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  // The launcher kills a rank's process group, and waits for whoever holds its pipes.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  std::error_code ignored;
  for (const auto& file : std::filesystem::directory_iterator("/proc/self/fd", ignored))
    posix_spawn_file_actions_addclose(&actions, std::stoi(file.path().filename()));
  posix_spawn(nullptr, "/bin/sh", &actions, &attributes, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
}

}  // namespace cbs
