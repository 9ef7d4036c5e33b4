#include "jobs/worker.hpp"

#include <cstdlib>

#include "jobs/background_search.hpp"
#include "jobs/job.hpp"
#include "jobs/remote_ledger.hpp"
#include "jobs/signals.hpp"
#include "results/read/base_net.hpp"
#include "support/machine/instruction_set.hpp"
#include "support/machine/meter.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using namespace std::chrono_literals;

/// A rank whose own link is cut cannot tell that from a silent rank 0, and its end makes the launcher end the job. So
/// it leaves its link more time to come back.
constexpr double kTimeoutsForRankZero = 3;

class Worker {
 public:
  explicit Worker(Cluster& cluster) : cluster_(cluster) {}

  void serve() {
    while (!stopped_) {
      if (!cluster_.silent_ranks(kTimeoutsForRankZero).empty()) {
        throw Suspended(fmt::format("{} has been silent for {}, so rank {} ends; the last checkpoint stands",
                                    cluster_.name_of(0), describe_duration(kTimeoutsForRankZero * cluster_.timeout()),
                                    cluster_.rank()));
      }
      try {
        exchange_mail();
      } catch (const Cancelled&) {
        search_.reset();  // another rank has left the team, and rank 0 knows why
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
    if (ledger_) {
      for (auto& [to, text] : ledger_->collect()) cluster_.send(to, std::move(text));
    } else {
      std::this_thread::sleep_for(400us);
    }
    while (const auto mail = cluster_.receive()) {
      const Json message = Json::parse(mail->text);
      stopped_ = message.at("type") == "stop";
      if (stopped_) return;
      if (message.at("type") == "job" && message.at("round") > round_) {
        round_ = message.at("round");
        const RankTree tree(message.at("members"));
        for (const size_t child : tree.children(cluster_.rank())) cluster_.send(child, mail->text);
        search_.reset();
        ledger_ = std::make_shared<RemoteLedger>(cluster_.rank(), tree, round_);
        start(message);
      } else if (message.at("round") == round_) {
        ledger_->deliver(mail->from, message);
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
    const auto plan = std::make_shared<const Plan>(settings_from(job.at("settings")), open_net);
    const size_t threads = job.at("threads") == 0 ? cluster_.threads() : job.at("threads").get<size_t>();
    plan->require_feasible(threads, cluster_.size());
    std::shared_ptr<Ledger> ledger = ledger_;
    if (plan->divides_points()) ledger = std::make_shared<LocalLedger>(job.at("progress").get<Progress>());
    search_.emplace(plan, ledger, Effort{threads, job.at("run_seconds"), cluster_.peers()});
  }

  Cluster& cluster_;
  u64 round_ = 0;
  std::shared_ptr<RemoteLedger> ledger_;
  std::optional<BackgroundSearch> search_;
  bool stopped_ = false;
  bool signal_told_ = false;
};

}  // namespace

void serve_as_worker(Cluster& cluster) { Worker(cluster).serve(); }

std::vector<size_t> dismiss_workers(Cluster& cluster) {
  std::vector<size_t> left;
  for (size_t rank = 1; rank < cluster.size(); ++rank) {
    cluster.send(rank, json_text({{"type", "stop"}}));
    left.push_back(rank);
  }
  for (const Stopwatch clock;
       !std::ranges::includes(cluster.silent_ranks(), left) && clock.seconds() < seconds_for_leaving(cluster);) {
    const auto mail = cluster.receive();
    if (!mail) std::this_thread::sleep_for(200us);
    if (mail && Json::parse(mail->text).at("type") == "bye") std::erase(left, mail->from);
  }
  return left;
}

double seconds_for_leaving(const Cluster& cluster) { return std::clamp(cluster.timeout(), 5.0, 15.0); }

void choose_instruction_set(const std::string& flag) {
  const char* variable = std::getenv("CBSEARCH_ISA");
  const std::string name = flag.empty() && variable != nullptr ? variable : flag;
  if (!name.empty()) use_instruction_set(name);
}

}  // namespace cbs
