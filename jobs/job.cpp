#include "jobs/job.hpp"

#include "jobs/background_search.hpp"
#include "jobs/checkpoint.hpp"
#include "jobs/dispatcher.hpp"
#include "jobs/progress_line.hpp"
#include "jobs/signals.hpp"
#include "results/read/base_net.hpp"
#include "results/table.hpp"
#include "results/write/export.hpp"
#include "results/write/output.hpp"
#include "search/explanation.hpp"
#include "support/machine/instruction_set.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

using PlanPtr = std::shared_ptr<const Plan>;

size_t thread_count(const JobOptions& options, const Cluster& cluster) {
  return granted_threads(options.threads != 0 ? options.threads : cluster.threads());
}

/// The checks that need no checkpoint come first, so that a refusal leaves nothing behind.
PlanPtr checked_plan(const Settings& settings, const JobOptions& options, const Cluster& cluster) {
  auto plan = std::make_shared<const Plan>(settings, open_net);
  plan->require_feasible(thread_count(options, cluster), cluster.size());
  if (!options.checkpoint.empty()) CheckpointFolder(options.checkpoint).refuse_as_output(options.output);
  if (options.checkpoint.empty() && (options.time_limit || options.checkpoint_every)) {
    refuse("{} needs somewhere to save the work; add --checkpoint DIR",
           options.time_limit ? "--time-limit" : "--checkpoint-every");
  }
  return plan;
}

void require_same_search(const Settings& saved, const Settings& asked, const std::string& folder) {
  Settings keys = asked;
  keys.fill_from(saved);
  for (const auto& entry : keys.entries()) {
    const std::string& key = entry.first;
    if (saved.find(key) == asked.find(key)) continue;
    if (describes_kept_rows(key))
      refuse(
          "{} holds a search that keeps other coordinates; repeat its --extend, use 'cbsearch resume DIR', or choose "
          "another folder",
          folder);
    refuse("{} holds a search whose {} ({}) is {}, not {}; repeat its settings, use '{}', or choose another folder",
           folder, key, key == "family" ? "the first argument" : flag_name(key), saved.find(key).value_or("unset"),
           asked.find(key).value_or("unset"),
           key == "dimensions" ? "cbsearch resume DIR -s MORE" : "cbsearch resume DIR");
  }
}

void require_consistent(const Plan& plan, const Progress& progress, const std::string& folder) {
  const size_t open_steps = progress.candidates > 0 ? 1 : 0;
  if (progress.winners.size() + open_steps > plan.steps().size())
    refuse("{} holds more steps than its search has; start again in another folder", folder);
}

std::string absolute_output(const std::string& path) {
  return path.empty() || path == "-" ? "" : std::filesystem::absolute(path).string();
}

/// table.partial.csv for table.csv, or else a name in the working folder. It replaces no file.
std::string partial_path(const std::string& output, const std::string& family) {
  const std::string stem =
      names_plain_file(output) ? std::filesystem::path(output).replace_extension().string() : family;
  std::string path = stem + ".partial.csv";
  std::error_code ignored;
  for (int number = 2; std::filesystem::exists(path, ignored); ++number)
    path = fmt::format("{}.partial-{}.csv", stem, number);
  return path;
}

class Job {
 public:
  Job(PlanPtr plan, Checkpoint state, CheckpointFolder* folder, const JobOptions& options, Cluster& cluster)
      : plan_(std::move(plan)),
        state_(std::move(state)),
        folder_(folder),
        options_(options),
        cluster_(cluster),
        ledger_(std::make_shared<LocalLedger>(state_.progress)),
        line_(*plan_, state_.progress, options.quiet, folder != nullptr) {
    state_.interval = options.checkpoint_every.value_or(state_.interval);
  }

  Table run() {
    const size_t threads = thread_count(options_, cluster_);
    save();
    line_.say(fmt::format("{} search of {} dimensions on {} rank{} of {} thread{}, {}",
                          plan_->settings().find("family").value_or(""), plan_->dimensions(), cluster_.size(),
                          cluster_.size() == 1 ? "" : "s", threads, threads == 1 ? "" : "s",
                          current_instruction_set()));
    if (state_.progress != Progress()) line_.say("resuming: " + describe_progress(*plan_, state_.progress));
    std::ranges::for_each(plan_->warnings(), options_.warn);
    if (options_.explain) std::ranges::for_each(explain_search(*plan_), options_.explain);

    cluster_.set_timeout(options_.rank_timeout);
    for (u64 round = 1; !run_round(round, threads);) ++round;
    save();
    line_.say("done in " + describe_duration(clock_.seconds()) +
              (cluster_.size() > 1 ? fmt::format(", with {} messages through rank 0", cluster_.messages()) : ""));
    return make_table(*plan_, plan_->outcome(ledger_->snapshot().winners));
  }

 private:
  /// Goes on from the record so far, with the ranks that are not silent, as a resumed search would. All that was lent
  /// and not settled is lent again. False if a rank falls silent or comes back before the search ends.
  bool run_round(u64 number, size_t threads) {
    // Work is on record only when its run ends, so runs must be short beside the interval and the time limit.
    const double run_seconds =
        std::min({Effort().run_seconds, state_.interval / 4, options_.time_limit.value_or(60) / 4});
    Dispatcher::Round round{number, {}, options_.threads, options_.isa, run_seconds};
    std::ranges::set_difference(candidates_between(0, cluster_.size()), silent_, std::back_inserter(round.members));
    ledger_ = std::make_shared<LocalLedger>(ledger_->snapshot(), plan_->divides_points() ? 1 : round.members.size());
    Dispatcher dispatcher(cluster_, *ledger_, *plan_, round);
    const BackgroundSearch search(plan_, ledger_, {threads, run_seconds, cluster_.peers()});
    while (!search.finishes_within(nap())) {
      dispatcher.serve();
      if (stop_signal() != nullptr) stop(stop_signal());
      if (dispatcher.signal()) stop(*dispatcher.signal());
      if (options_.time_limit && clock_.seconds() >= *options_.time_limit) stop("the time limit");
      if (clock_.seconds() >= next_save_) save();
      if (notes_other_silent_ranks()) return false;
      line_.update(*ledger_);
    }
    return true;
  }

  bool notes_other_silent_ranks() {
    const std::vector<size_t> before = std::exchange(silent_, cluster_.silent_ranks());
    for (const size_t rank : silent_) {
      if (std::ranges::binary_search(before, rank)) continue;
      // Its share of the points is in no other rank's memory.
      if (plan_->divides_points()) stop("the silence of " + cluster_.name_of(rank));
      options_.warn(fmt::format("{} has been silent for {}, so the others take over its work", cluster_.name_of(rank),
                                describe_duration(cluster_.timeout())));
    }
    for (const size_t rank : before) {
      if (!std::ranges::binary_search(silent_, rank))
        line_.say(cluster_.name_of(rank) + " is back, and takes part again");
    }
    return silent_ != before;
  }

  /// Every wake-up takes a moment from the search, unless that is idle too.
  std::chrono::microseconds nap() const {
    if (cluster_.size() == 1 || plan_->divides_points()) return std::chrono::milliseconds(10);
    return std::chrono::microseconds(ledger_->awaits_others() ? 30 : 400);
  }

  void save() {
    next_save_ = clock_.seconds() + state_.interval;
    if (folder_ == nullptr) return;
    Progress progress = ledger_->snapshot();
    if (saved_once_ && progress == state_.progress) return;
    state_.progress = std::move(progress);
    folder_->save(state_);
    saved_once_ = true;
  }

  /// Says how to go on.
  std::string save_partial_table() const {
    const std::vector<Choice> winners = ledger_->snapshot().winners;
    const auto part = plan_->finished_part(winners.size());
    if (!part) return "with --checkpoint DIR a search can be resumed";
    const Plan shorter(part->first, open_net);
    const std::string path = partial_path(options_.output, shorter.settings().find("family").value_or(""));
    write_whole(path, format_table(make_table(shorter, shorter.outcome(std::span(winners).first(part->second)))));
    return fmt::format(
        "{} dimensions are in {}; continue with: cbsearch search --extend {} -s {}, and with --checkpoint DIR to lose "
        "less",
        shorter.dimensions(), path, shell_word(path), plan_->dimensions());
  }

  [[noreturn]] void stop(const std::string& cause) {
    if (folder_ == nullptr) throw std::runtime_error("stopped by " + cause + "; " + save_partial_table());
    save();
    throw Suspended(fmt::format("stopped by {} at {}; continue with: cbsearch resume {}", cause,
                                describe_progress(*plan_, state_.progress), options_.checkpoint));
  }

  PlanPtr plan_;
  Checkpoint state_;
  CheckpointFolder* folder_;
  const JobOptions& options_;
  Cluster& cluster_;
  std::shared_ptr<LocalLedger> ledger_;
  ProgressLine line_;
  Stopwatch clock_;
  std::vector<size_t> silent_;
  double next_save_ = 0;
  bool saved_once_ = false;
};

/// Keeps the steps that the longer search shares.
void extend(Checkpoint& state, const Plan& shorter, size_t dimensions) {
  if (dimensions < shorter.dimensions()) {
    refuse("the search has {} dimensions already, and -s can only add more; to cut a table, use export -s",
           shorter.dimensions());
  }
  state.settings.set("dimensions", std::to_string(dimensions));
  const size_t shared = shorter.steps_shared_with(Plan(state.settings, open_net));
  if (shared == 0) refuse("a Korobov multiplier depends on the number of dimensions; start a new search");
  if (state.progress.winners.size() < shared) return;
  state.progress.winners.resize(shared);
  state.progress = {std::move(state.progress.winners), 0, {}, std::nullopt};
}

}  // namespace

void run_search_job(const Settings& settings, const JobOptions& options, Cluster& cluster) {
  const PlanPtr plan = checked_plan(settings, options, cluster);
  const auto parent = std::filesystem::path(options.output).parent_path();
  const bool inside_checkpoint =
      !options.checkpoint.empty() && (parent / "") == (std::filesystem::path(options.checkpoint) / "");
  if (!inside_checkpoint) require_writable(options.output);
  Checkpoint state{plan->settings(), {}, "", 60};
  std::optional<CheckpointFolder> folder;
  if (!options.checkpoint.empty()) {
    folder.emplace(options.checkpoint).lock(options.warn);
    state = folder->load(options.warn).value_or(state);
    require_same_search(state.settings, plan->settings(), options.checkpoint);
    require_consistent(*plan, state.progress, options.checkpoint);
    require_writable(options.output);
  }
  state.output = absolute_output(options.output);
  const Table table = Job(plan, std::move(state), folder ? &*folder : nullptr, options, cluster).run();
  write_whole(options.output, table_for_file(table, options.output, options.warn));
}

void resume_job(std::optional<size_t> dimensions, const JobOptions& options, Cluster& cluster) {
  CheckpointFolder folder(options.checkpoint);
  folder.load_existing(ignore_warning);  // before the lock makes a folder of a mistyped name
  folder.lock(options.warn);
  Checkpoint state = folder.load_existing(options.warn);
  const Plan saved(state.settings, open_net);
  require_consistent(saved, state.progress, options.checkpoint);
  if (dimensions && *dimensions != saved.dimensions()) {
    extend(state, saved, *dimensions);
    state.output.clear();  // the shorter table is not overwritten unasked
  }
  const PlanPtr plan = checked_plan(state.settings, options, cluster);
  if (!options.output.empty()) state.output = absolute_output(options.output);
  const std::string file = state.output;
  require_writable(file);
  const Table table = Job(plan, std::move(state), &folder, options, cluster).run();
  if (!file.empty()) write_whole(file, table_for_file(table, file, options.warn));
  if (options.output.empty() || file.empty()) write_whole("", format_table(table));
}

std::string job_status(const std::string& folder_name, const std::string& output, const Warn& warn) {
  CheckpointFolder folder(folder_name);
  folder.refuse_as_output(output);
  const Checkpoint state = folder.load_existing(warn);
  const Plan plan(state.settings, open_net);
  require_consistent(plan, state.progress, folder_name);
  const bool finished = state.progress.winners.size() == plan.steps().size();
  const Outcome outcome = plan.outcome(state.progress.winners);
  const char* unfinished = folder.in_use() ? "running" : "stopped";
  return fmt::format("# state: {}\n# progress: {}\n# command: {}\n{}", finished ? "finished" : unfinished,
                     describe_progress(plan, state.progress), search_command(plan.settings()),
                     format_rows(outcome.construction, outcome.values));
}

}  // namespace cbs
