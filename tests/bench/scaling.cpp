// Measures the terms of the model in docs/measurements/clusters.md, for the last dimension of halton:gain, and prints
// the model.
#include <fmt/format.h>

#include <cmath>

#include "results/read/readers.hpp"
#include "search/choosers/race.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/meter.hpp"

namespace cbs {
namespace {

struct Terms {
  /// In seconds: the step's preparation, and the winner's exact value.
  double preparation = 1e9;
  double score = 1e9;
};

class LastSteps {
 public:
  OpenCoordinate open(size_t j, size_t threads) const {
    const auto coordinate = [this, j](u64 factor) { return table_.construction.coordinate(j, Coefficients{factor}); };
    const u64 base = table_.construction.base(j);
    return {points_, j, j + 1, {coordinate, Alternatives::Multiples{coordinate(1), base, {1}}, base - 1}, threads};
  }

  /// To the least times of the last few steps, which come in their order, since each builds on the one before.
  void lower(Terms& least, size_t threads) const {
    const std::unique_ptr<Racer> racer = plan_.method<Racing>()->racer();
    for (size_t j = last() - 30; j <= last(); ++j) {
      const Stopwatch clock;
      const std::unique_ptr<Contest> contest = racer->open(open(j, threads));
      const double opened = clock.seconds();
      std::vector<Trial> winner = contest->enter(std::span(table_.construction.coefficients[j]));
      while (winner.front().stage < contest->stages()) contest->advance(winner, {});
      const double finished = clock.seconds();
      contest->score(winner.front());
      least = {std::min(least.preparation, opened), std::min(least.score, clock.seconds() - finished)};
    }
  }

  /// Of a node that knows no other's best candidate, for one of its candidates.
  double seconds_of_candidate(size_t nodes) const {
    const std::unique_ptr<Racer> racer = plan_.method<Racing>()->racer();
    const std::unique_ptr<Contest> contest = racer->open(open(last(), 1));
    const std::vector<u64> share = candidates_between(1000, 1000 + candidates() / nodes);
    LocalLedger ledger;
    const Stopwatch clock;
    race(*contest, share, 0, table_.values[last() - 1], ledger, 1);
    return clock.seconds() / static_cast<double>(share.size());
  }

  size_t last() const { return table_.values.size() - 1; }
  size_t candidates() const { return table_.construction.base(last()) - 1; }

 private:
  Table table_ = open_source("halton:gain").table.value();
  Plan plan_ = plan_of(table_);
  PointSet points_ = table_.construction.points();
};

void print_model() {
  keep_freed_memory();
  const LastSteps steps;
  Terms one;
  Terms two;
  double candidate = 1e9;
  // U is a small difference of two times, so they are taken in turns until each has met a quiet moment.
  for (size_t round = 0; round < 10; ++round) {
    steps.lower(one, 1);
    steps.lower(two, 2);
    candidate = std::min(candidate, steps.seconds_of_candidate(16));
  }
  const double repeated = one.preparation + one.score;
  const double undivided = std::max(2 * (two.preparation + two.score) - repeated, 0.0);
  fmt::print(
      "K = {}, w = {:.2f} ms; S = {:.2f} ms on one thread and {:.2f} on two; V = {:.2f} and {:.2f}; U = {:.2f} ms\n",
      steps.candidates(), 1e3 * candidate, 1e3 * one.preparation, 1e3 * two.preparation, 1e3 * one.score,
      1e3 * two.score, 1e3 * undivided);
  fmt::print("\n| nodes | cores of each | T | efficiency |\n|---|---|---|---|\n");
  for (const auto& [nodes, cores] : {std::pair(1.0, 64.0), {4, 64}, {16, 64}, {64, 64}, {1024, 1}}) {
    const auto all = static_cast<double>(steps.candidates());
    const double mail = nodes > 1 ? 6 * 0.4e-3 + 5 * std::sqrt(nodes) * 10e-6 : 0;
    const double time =
        undivided + (repeated - undivided) / cores + std::ceil(all / (nodes * cores)) * candidate + mail;
    const double alone = repeated + all * candidate;
    fmt::print("| {} | {} | {:.0f} ms | {:.0f}% |\n", nodes, cores, 1e3 * time, 100 * alone / (nodes * cores * time));
  }
}

}  // namespace
}  // namespace cbs

int main() { cbs::print_model(); }  // NOLINT(bugprone-exception-escape): a benchmark may end that way
