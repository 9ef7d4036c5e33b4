#include "search/ledger.hpp"

#include <algorithm>
#include <stdexcept>

namespace cbs {

size_t Progress::settled_count() const {
  size_t count = 0;
  for (const Run& run : settled) count += run.size();
  return count;
}

void Ledger::cancel() {
  const auto lock = locked();
  cancelled_ = true;
  changed();
}

void Ledger::changed() {
  ++revision_;
  change_.notify_all();
}

LocalLedger::LocalLedger(Progress progress, size_t borrowers) : progress_(std::move(progress)), borrowers_(borrowers) {}

Run LocalLedger::lease(const LeaseRequest& request) {
  const auto lock = locked();
  if (request.step != progress_.winners.size()) return {};
  if (progress_.candidates != 0 && progress_.candidates != request.candidates) {
    throw std::runtime_error(
        "the checkpoint or another rank disagrees about the candidates; use one release throughout");
  }
  progress_.candidates = request.candidates;
  size_t end = request.candidates;
  for (const Run& run : progress_.settled) {
    if (run.begin > next_) {
      end = run.begin;
      break;
    }
    next_ = std::max(next_, run.end);
  }
  // Shares shrink towards the end of a step, so that nodes of different speeds finish together.
  const size_t remaining = request.candidates - next_;
  const size_t share = borrowers_ == 1
                           ? remaining
                           : std::max({ceil_div(remaining * request.borrowers, 2 * borrowers_),
                                       request.candidates * request.borrowers / (16 * borrowers_), request.claim});
  const size_t count = round_up(std::min(share, request.most), request.least);
  const Run run{next_, std::min(end, next_ + count)};
  next_ = run.end;
  return run;
}

void LocalLedger::offer(size_t step, const Choice& choice) {
  const auto lock = locked();
  if (step != progress_.winners.size() || (progress_.best && !choice.beats(*progress_.best))) return;
  progress_.best = choice;
  changed();
}

void LocalLedger::settle(size_t step, Run run) {
  const auto lock = locked();
  if (step != progress_.winners.size()) return;
  std::vector<Run>& settled = progress_.settled;
  for (const Run& other : settled) {
    if (other.end == run.begin) run.begin = other.begin;
    if (other.begin == run.end) run.end = other.end;
  }
  std::erase_if(settled, [&](const Run& other) { return other.begin >= run.begin && other.end <= run.end; });
  settled.insert(std::ranges::upper_bound(settled, run.begin, {}, &Run::begin), run);
  if (run.size() < progress_.candidates) return;

  progress_.winners.push_back(progress_.best.value());
  progress_.candidates = 0;
  progress_.best.reset();
  settled.clear();
  next_ = 0;
  changed();
}

std::optional<Choice> LocalLedger::best(size_t step) {
  const auto lock = locked();
  return step == progress_.winners.size() ? progress_.best : std::nullopt;
}

bool LocalLedger::decided(size_t step) {
  const auto lock = locked();
  return step < progress_.winners.size();
}

Choice LocalLedger::winner(size_t step) {
  auto lock = locked();
  awaits_others_ = true;
  wait(lock, [&] { return step < progress_.winners.size(); });
  awaits_others_ = false;
  return progress_.winners[step];
}

Progress LocalLedger::snapshot(size_t first_winner) const {
  const auto lock = locked();
  const std::span<const Choice> winners = std::span(progress_.winners).subspan(first_winner);
  return {{winners.begin(), winners.end()}, progress_.candidates, progress_.settled, progress_.best};
}

}  // namespace cbs
