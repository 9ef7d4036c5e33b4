#include "jobs/remote_ledger.hpp"

namespace cbs {

template <class Ready>
void RemoteLedger::await(std::unique_lock<std::mutex>& lock, Ready ready) {
  awaiting_ = true;
  posted_.notify_one();
  wait(lock, ready);
  awaiting_ = false;
}

Run RemoteLedger::lease(const LeaseRequest& request) {
  auto lock = locked();
  requests_.emplace_back(rank_, request);
  deal();
  await(lock, [&] { return granted_.has_value(); });
  return *std::exchange(granted_, std::nullopt);
}

void RemoteLedger::offer(size_t step, const Choice& choice) {
  const auto lock = locked();
  if (improve(step, choice)) post(parent_, {{"type", "offer"}, {"step", step}, {"choice", choice}});
}

void RemoteLedger::settle(size_t step, Run run) {
  const auto lock = locked();
  const auto whole = std::ranges::find_if(
      borrowed_, [&](const Borrowed& own) { return own.run.begin <= run.begin && run.end <= own.run.end; });
  if (whole == borrowed_.end()) throw std::logic_error("a run is settled that was not lent");
  whole->unsettled -= run.size();
  if (whole->unsettled > 0) return;
  post(parent_, {{"type", "settle"}, {"step", step}, {"run", whole->run}});
  borrowed_.erase(whole);
}

std::optional<Choice> RemoteLedger::best(size_t step) {
  const auto lock = locked();
  return step == winners_.size() ? best_ : std::nullopt;
}

bool RemoteLedger::decided(size_t step) {
  const auto lock = locked();
  return step < winners_.size();
}

Choice RemoteLedger::winner(size_t step) {
  auto lock = locked();
  await(lock, [&] { return step < winners_.size(); });
  return winners_[step];
}

void RemoteLedger::deliver(size_t from, const Json& message) {
  const Json& type = message.at("type");
  if (type == "offer") return offer(message.at("step"), message.at("choice").get<Choice>());
  if (type == "settle") return settle(message.at("step"), message.at("run").get<Run>());
  const auto lock = locked();
  if (type == "lease") {
    requests_.emplace_back(from, message.at("request").get<LeaseRequest>());
  } else if (type == "run") {
    stock_ = message.at("run").get<Run>();
    share_of_stock_ = ceil_div(stock_.size(), children_.size() + 1);
    if (stock_.size() > 0) borrowed_.push_back({stock_, stock_.size()});
    if (message.at("last")) lent_steps_ = asked_step_.value_or(0) + 1;
    asked_step_.reset();
  } else {
    hear_news(message);
  }
  deal();
  changed();
}

void RemoteLedger::hear_news(const Json& news) {
  for (const Json& winner : news.at("winners")) winners_.push_back(winner.get<Choice>());
  if (!news.at("winners").empty()) best_.reset();
  if (news.contains("best")) improve(winners_.size(), news.at("best").get<Choice>());
  for (const size_t child : children_) post(child, news);
}

void RemoteLedger::deal() {
  for (; !requests_.empty(); requests_.pop_front()) {
    auto [rank, request] = requests_.front();
    const bool is_past = request.step < winners_.size();
    if (!is_past && stock_.size() == 0 && request.step >= lent_steps_) {
      if (asked_step_) return;
      asked_step_ = request.step;
      request.borrowers = children_.size() + 1;
      request.most *= request.borrowers;
      request.claim *= request.borrowers;
      return post(parent_, {{"type", "lease"}, {"request", request}});
    }
    const size_t count =
        is_past ? 0 : std::min(stock_.size(), round_up(std::min(share_of_stock_, request.most), request.least));
    const Run run{stock_.begin, stock_.begin + count};
    stock_.begin = run.end;
    if (rank == rank_) {
      granted_ = run;
      changed();
    } else {
      post(rank,
           {{"type", "run"}, {"run", run}, {"last", is_past || (stock_.size() == 0 && request.step < lent_steps_)}});
    }
  }
}

std::vector<RemoteLedger::Letter> RemoteLedger::collect() {
  auto lock = locked();
  const bool hurried = awaiting_;
  const int unhurried = children_.empty() ? 4000 : 400;
  posted_.wait_for(lock, std::chrono::microseconds(hurried ? 30 : unhurried),
                   [&] { return !outbox_.empty() || awaiting_ != hurried; });
  return std::exchange(outbox_, {});
}

void RemoteLedger::post(size_t to, Json message) {
  message["round"] = round_;
  outbox_.push_back({to, json_text(message)});
  posted_.notify_one();
}

bool RemoteLedger::improve(size_t step, const Choice& choice) {
  if (step != winners_.size() || (best_ && !choice.beats(*best_))) return false;
  best_ = choice;
  changed();
  return true;
}

}  // namespace cbs
