#include "jobs/worker.hpp"

#include <cstdlib>

#include "jobs/background_search.hpp"
#include "jobs/job_json.hpp"
#include "jobs/signals.hpp"
#include "support/input_error.hpp"
#include "support/instruction_set.hpp"

namespace cbs {
namespace {

using namespace std::chrono_literals;

/// Rank 0's ledger as this rank last heard of it. The search's threads post to it; the main thread carries the mail.
class RemoteLedger final : public Ledger {
 public:
  Run lease(const LeaseRequest& request) override {
    auto lock = locked();
    post({{"type", "lease"},
          {"step", request.step},
          {"candidates", request.candidates},
          {"least", request.least},
          {"most", request.most},
          {"claim", request.claim}});
    await(lock, [&] { return granted_.has_value(); });
    return *std::exchange(granted_, std::nullopt);
  }

  void offer(size_t step, const Choice& choice) override {
    const auto lock = locked();
    if (improve(step, choice)) post({{"type", "offer"}, {"step", step}, {"choice", choice}});
  }

  void settle(size_t step, Run run) override {
    const auto lock = locked();
    post({{"type", "settle"}, {"step", step}, {"run", run}});
  }

  std::optional<Choice> best(size_t step) override {
    const auto lock = locked();
    return step == winners_.size() ? best_ : std::nullopt;
  }

  bool decided(size_t step) override {
    const auto lock = locked();
    return step < winners_.size();
  }

  Choice winner(size_t step) override {
    auto lock = locked();
    await(lock, [&] { return step < winners_.size(); });
    return winners_[step];
  }

  void deliver(const Json& message) {
    const auto lock = locked();
    if (message.at("type") == "run") {
      granted_ = message.at("run").get<Run>();
    } else {
      for (const Json& winner : message.at("winners")) winners_.push_back(winner.get<Choice>());
      if (!message.at("winners").empty()) best_.reset();
      if (message.contains("best")) improve(winners_.size(), message.at("best").get<Choice>());
    }
    changed();
  }

  /// Sleeps until there is mail or it is time to look for some. MPI's own waits spin, and would take a core from the
  /// search.
  std::vector<std::string> collect() {
    auto lock = locked();
    const bool hurried = awaiting_;
    posted_.wait_for(lock, hurried ? 30us : 4000us, [&] { return !outbox_.empty() || awaiting_ != hurried; });
    return std::exchange(outbox_, {});
  }

 private:
  void post(const Json& message) {
    outbox_.push_back(json_text(message));
    posted_.notify_one();
  }

  template <class Ready>
  void await(std::unique_lock<std::mutex>& lock, Ready ready) {
    awaiting_ = true;
    posted_.notify_one();
    wait(lock, ready);
    awaiting_ = false;
  }

  bool improve(size_t step, const Choice& choice) {
    if (step != winners_.size() || (best_ && !choice.beats(*best_))) return false;
    best_ = choice;
    changed();
    return true;
  }

  std::vector<Choice> winners_;
  std::optional<Choice> best_;
  std::optional<Run> granted_;
  std::vector<std::string> outbox_;
  std::condition_variable posted_;
  bool awaiting_ = false;
};

class Worker {
 public:
  explicit Worker(Cluster& cluster) : cluster_(cluster) {}

  void serve() {
    while (!stopped_) {
      try {
        exchange_mail();
      } catch (const std::exception& error) {
        search_.reset();
        tell({{"type", "error"},
              {"message", error.what()},
              {"input", dynamic_cast<const InputError*>(&error) != nullptr}});
      }
    }
    tell({{"type", "bye"}});
  }

 private:
  void tell(const Json& message) { cluster_.send(0, json_text(message)); }

  void exchange_mail() {
    for (std::string& text : ledger_->collect()) cluster_.send(0, std::move(text));
    while (const auto mail = cluster_.receive()) {
      const Json message = Json::parse(mail->text);
      stopped_ = message.at("type") == "stop";
      if (stopped_) return;
      if (message.at("type") == "job") {
        start(message);
      } else {
        ledger_->deliver(message);
      }
    }
    if (stop_signal() != nullptr && !std::exchange(signal_told_, true))
      tell({{"type", "signal"}, {"name", stop_signal()}});
    if (search_ && search_->finishes_within(0us)) search_.reset();
  }

  void start(const Json& job) {
    if (job.at("release") != CBSEARCH_VERSION)
      refuse("this rank runs another release of cbsearch; install the same one on every node");
    choose_instruction_set(job.at("isa"));
    const auto plan = std::make_shared<const Plan>(settings_from(job.at("settings")));
    const size_t threads = job.at("threads") == 0 ? cluster_.threads() : job.at("threads").get<size_t>();
    plan->criterion().require_feasible(threads);
    ledger_->deliver(job.at("news"));
    search_.emplace(plan, ledger_, Effort{threads, job.at("run_seconds")});
  }

  Cluster& cluster_;
  std::shared_ptr<RemoteLedger> ledger_ = std::make_shared<RemoteLedger>();
  std::optional<BackgroundSearch> search_;
  bool stopped_ = false;
  bool signal_told_ = false;
};

}  // namespace

void serve_as_worker(Cluster& cluster) { Worker(cluster).serve(); }

void dismiss_workers(Cluster& cluster) {
  for (size_t rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, json_text({{"type", "stop"}}));
  for (size_t left = cluster.size() - 1; left > 0;) {
    const auto mail = cluster.receive();
    if (!mail) std::this_thread::sleep_for(200us);
    if (mail && Json::parse(mail->text).at("type") == "bye") --left;
  }
}

void choose_instruction_set(const std::string& flag) {
  const char* variable = std::getenv("CBSEARCH_ISA");
  const std::string name = flag.empty() && variable != nullptr ? variable : flag;
  if (!name.empty()) use_instruction_set(name);
}

}  // namespace cbs
