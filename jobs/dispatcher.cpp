#include "jobs/dispatcher.hpp"

#include "jobs/job_json.hpp"
#include "jobs/rank_tree.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

Dispatcher::Dispatcher(Cluster& cluster, LocalLedger& ledger, const Plan& plan, size_t threads, const std::string& isa,
                       double run_seconds)
    : cluster_(cluster), ledger_(ledger), lends_(!plan.divides_points()) {
  if (cluster.size() == 1) return;
  broadcast(json_text({{"type", "job"},
                       {"release", CBSEARCH_VERSION},
                       {"settings", plan.settings().entries()},
                       {"threads", threads},
                       {"isa", isa},
                       {"run_seconds", run_seconds},
                       {"progress", lends_ ? Progress() : ledger.snapshot()}}));
  spread_news();
}

std::string Dispatcher::news() {
  revision_ = ledger_.revision();
  const Progress progress = ledger_.snapshot(winners_told_);
  winners_told_ += progress.winners.size();
  Json message{{"type", "news"}, {"winners", Json::array()}};
  for (const Choice& winner : progress.winners) message["winners"].push_back(Choice{winner.candidate, 0, winner.found});
  if (progress.best) message["best"] = *progress.best;
  return json_text(message);
}

void Dispatcher::broadcast(const std::string& text) {
  const Run children = RankTree(cluster_.size()).children(0);
  for (size_t rank = children.begin; rank < children.end; ++rank) cluster_.send(rank, text);
}

void Dispatcher::spread_news() {
  if (lends_ && cluster_.size() > 1 && revision_ != ledger_.revision()) broadcast(news());
}

void Dispatcher::serve() {
  // A bounded batch, so that a flood of mail cannot hold up the news, a signal or a checkpoint.
  for (size_t served = 0; served < 4 * cluster_.size(); ++served) {
    const auto mail = cluster_.receive();
    if (!mail) break;
    const Json message = Json::parse(mail->text);
    const Json& type = message.at("type");
    if (type == "lease") {
      const auto request = message.at("request").get<LeaseRequest>();
      const Run run = ledger_.lease(request);
      const bool last = run.size() == 0 || run.end == request.candidates;
      cluster_.send(mail->from, json_text({{"type", "run"}, {"run", run}, {"last", last}}));
    } else if (type == "offer") {
      ledger_.offer(message.at("step"), message.at("choice").get<Choice>());
    } else if (type == "settle") {
      ledger_.settle(message.at("step"), message.at("run").get<Run>());
    } else if (type == "signal") {
      signal_ = message.at("name").get<std::string>();
    } else {
      const std::string text = fmt::format("rank {}: {}", mail->from, message.at("message").get<std::string>());
      if (message.at("input")) throw InputError(text);
      throw std::runtime_error(text);
    }
  }
  spread_news();
}

}  // namespace cbs
