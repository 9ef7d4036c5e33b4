#include "jobs/dispatcher.hpp"

#include "jobs/rank_tree.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

Dispatcher::Dispatcher(Cluster& cluster, LocalLedger& ledger, const Plan& plan, const Round& round)
    : cluster_(cluster),
      ledger_(ledger),
      lends_(!plan.divides_points()),
      round_(round.number),
      children_(RankTree(round.members).children(0)) {
  if (children_.empty()) return;
  send(children_, {{"type", "job"},
                   {"release", CBSEARCH_VERSION},
                   {"settings", plan.settings().entries()},
                   {"members", round.members},
                   {"threads", round.threads},
                   {"isa", round.isa},
                   {"run_seconds", round.run_seconds},
                   {"progress", lends_ ? Progress() : ledger.snapshot()}});
  spread_news();
}

Json Dispatcher::news() {
  revision_ = ledger_.revision();
  const Progress progress = ledger_.snapshot(winners_told_);
  winners_told_ += progress.winners.size();
  Json message{{"type", "news"}, {"winners", Json::array()}};
  for (const Choice& winner : progress.winners) message["winners"].push_back(Choice{winner.candidate, 0, winner.found});
  if (progress.best) message["best"] = *progress.best;
  return message;
}

void Dispatcher::send(std::span<const size_t> ranks, Json message) {
  message["round"] = round_;
  const std::string text = json_text(message);
  for (const size_t rank : ranks) cluster_.send(rank, text);
}

void Dispatcher::spread_news() {
  if (lends_ && !children_.empty() && revision_ != ledger_.revision()) send(children_, news());
}

void Dispatcher::serve() {
  // A bounded batch, so that a flood of mail cannot hold up the news, a signal or a checkpoint.
  for (size_t served = 0; served < 4 * cluster_.size(); ++served) {
    const auto mail = cluster_.receive();
    if (!mail) break;
    const Json message = Json::parse(mail->text);
    const Json& type = message.at("type");
    if (message.value("round", round_) != round_) continue;
    if (type == "lease") {
      const auto request = message.at("request").get<LeaseRequest>();
      const Run run = ledger_.lease(request);
      const bool last = run.size() == 0 || run.end == request.candidates;
      send(std::array{mail->from}, {{"type", "run"}, {"run", run}, {"last", last}});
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
