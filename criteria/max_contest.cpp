// `max` in stages. For each size, smallest first: rounds of the sieve, which cheaply raise the bounds of many
// candidates, then the exact count of each projection, the most crowded first.
#include "criteria/max_contest.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/sieve_order.hpp"

namespace cbs {
namespace {

/// Rejecting one candidate by exact counts costs about as much as sieving this many shapes.
constexpr size_t kShapesPerTrial = 10;

struct MaxContext {
  const Scope& scope;
  bool inherit;
  std::vector<std::vector<Counter>> counters;
  CellCache cache;
  SettledCounts settled_counts;
};

class MaxContest final : public Contest {
 public:
  MaxContest(const Opening& opening, MaxContext& context)
      : scope_(context.scope),
        counters_(context.counters),
        company_(opening, scope_, context.cache, counters_.back().size()) {
    context.settled_counts.sweep();
    for (size_t s = 0; s < counters_.size(); ++s) {
      if (context.inherit) inherit(opening.j, s, context.settled_counts);
      add_stages(s, sieve_order(scope_, company_, opening.alternatives.count, s, counters_[s], context.settled_counts));
    }
  }

  size_t stages() const override { return stages_.size(); }
  size_t batch(size_t stage) const override { return stages_[stage].shapes.empty() ? 1 : kSieveLanes; }
  size_t grain() const override { return batch(0); }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    largest_.assign(candidates.size(), floor_);
    return fresh_trials(candidates, floor_.approximate());
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    const Stage& stage = stages_[trials.front().stage];
    if (stage.shapes.empty()) {
      count(stage, trials.front(), cutoffs.pause);
    } else if (trials.size() * kShapesPerTrial < stage.shapes.size()) {
      for (Trial& trial : trials) ++trial.stage;  // counting so few exactly costs less
    } else {
      sift(stage, trials);
    }
  }

  Rational score(const Trial& trial) const override { return largest_[trial.slot].exact(); }

 private:
  /// Either sieve shapes or companions.
  struct Stage {
    size_t size_index;
    size_t level;
    std::vector<SieveShape> shapes;
    std::vector<size_t> companions;
  };

  void inherit(size_t j, size_t s, SettledCounts& counts) {
    const auto raise_floor = [&](const Projection& projection) {
      if (projection.size() > counters_[s].size()) return;
      const Counter& counter = counters_[s][projection.size() - 1];
      floor_ = std::max(floor_, counts.get(company_.settled, projection, s, counter, scope_.sample.sizes[s]).largest);
    };
    for (size_t a = j - std::min({j, scope_.window(2, j), scope_.reach()}); a < j; ++a) {
      raise_floor({a});
      for (size_t b = a + 1; b < j; ++b) raise_floor({a, b});
    }
  }

  void add_stages(size_t s, SieveOrder order) {
    for (auto& round : order.rounds) stages_.push_back({s, order.level, std::move(round), {}});
    std::vector<size_t> companions;
    for (size_t p = 0; p < company_.companions.size(); ++p) {
      if (company_.companions[p].size() < counters_[s].size()) companions.push_back(p);
    }
    std::ranges::stable_sort(companions, {},
                             [&](size_t p) { return std::pair(company_.companions[p].size(), -order.crowding[p]); });
    stages_.push_back({s, 0, {}, std::move(companions)});
  }

  void raise(Trial& trial, CbValue value) {
    if (!(largest_[trial.slot] < value)) return;
    trial.lower = value.approximate();
    largest_[trial.slot] = std::move(value);
  }

  void sift(const Stage& stage, std::span<Trial> trials) {
    thread_local Sieve sieve;
    const u64 points = scope_.sample.sizes[stage.size_index];
    sieve.start(points, trials.size());
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      sieve.load(lane, company_.candidates.get(trials[lane].candidate, kSieveBits, points).bits.data());
    }
    const auto pairs = sieve.largest_pairs(stage.shapes);
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      raise(trials[lane], CbValue(stage.level, pairs[lane], points));
      ++trials[lane].stage;
    }
  }

  void count(const Stage& stage, Trial& trial, double pause) {
    const std::vector<Counter>& counters = counters_[stage.size_index];
    const Cells& cells =
        company_.candidates.get(trial.candidate, bits_read_by(counters), scope_.sample.sizes[stage.size_index]);
    do {
      const Projection& others = company_.companions[stage.companions[trial.position]];
      raise(trial, counters[others.size()].largest({company_.settled, others, &cells}));
    } while (++trial.position < stage.companions.size() && trial.lower <= pause);
    if (trial.position == stage.companions.size()) {
      ++trial.stage;
      trial.position = 0;
    }
  }

  const Scope& scope_;
  const std::vector<std::vector<Counter>>& counters_;
  Company company_;
  CbValue floor_;
  std::vector<Stage> stages_;
  std::vector<CbValue> largest_;  // by trial
};

class MaxAssessor final : public Assessor {
 public:
  explicit MaxAssessor(MaxContext context) : context_(std::move(context)) {}
  std::unique_ptr<Contest> open(const Opening& opening) override {
    return std::make_unique<MaxContest>(opening, context_);
  }

 private:
  MaxContext context_;
};

}  // namespace

std::unique_ptr<Assessor> max_assessor(const Scope& scope, size_t dimensions, bool inherit) {
  return std::make_unique<MaxAssessor>(
      MaxContext{scope, inherit, counters_for(scope, dimensions), CellCache(scope), {}});
}

}  // namespace cbs
