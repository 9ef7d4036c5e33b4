// `mean`, summed over the sizes, with one stage per size. No projection is worth less than an even spread over its
// coarsest cells, so the bound starts from those floors and grows by each projection's excess.
#include "criteria/mean/mean_contest.hpp"

#include <algorithm>
#include <cmath>

#include "criteria/counting/neighbourhood.hpp"

namespace cbs {
namespace {

class MeanContest final : public Contest {
 public:
  MeanContest(const OpenCoordinate& open, const Scope& scope, const std::vector<std::vector<Counter>>& counters,
              CellCache& cache, unsigned power)
      : scope_(scope), power_(power), counters_(counters), neighbourhood_(open, scope, cache, counters.back().size()) {
    for (size_t s = 0; s < counters.size(); ++s) {
      projections_.push_back(neighbourhood_.companions_up_to(counters[s].size()));
      for (size_t p = 0; p < projections_[s]; ++p) least_ += floor_of(s, p) / static_cast<double>(projections_[s]);
    }
  }

  size_t stages() const override { return counters_.size(); }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    sums_.assign(candidates.size(), std::vector<Integer>(stages()));
    return fresh_trials(candidates, least_);
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    Trial& trial = trials.front();
    const size_t s = trial.stage;
    const Cells& cells =
        neighbourhood_.candidates.get(trial.candidate, bits_read_by(counters_[s]), scope_.sample.sizes[s]);
    const size_t earliest_pause = trial.position + 4;
    while (trial.position < projections_[s]) {
      const Projection& others = neighbourhood_.companions[trial.position];
      const CbValue value = counters_[s][others.size()].largest({neighbourhood_.settled, others, &cells});
      sums_[trial.slot][s] += power_ == 1 ? value.scaled_pairs() : pow(value.scaled_pairs(), power_);
      trial.lower += (std::pow(value.approximate(), power_) - floor_of(s, trial.position++)) /
                     static_cast<double>(projections_[s]);
      const bool yields = trial.lower > (trial.position < earliest_pause ? cutoffs.lost : cutoffs.pause);
      if (yields && trial.position < projections_[s]) return;
    }
    ++trial.stage;
    trial.position = 0;
  }

  Rational score(const Trial& trial) const override {
    Rational sum;
    for (size_t s = 0; s < stages(); ++s) {
      const u64 n = scope_.sample.sizes[s];
      sum += ratio(sums_[trial.slot][s], pow(Integer(n * (n - 1)), power_) * projections_[s]);
    }
    return sum;
  }

 private:
  double floor_of(size_t s, size_t projection) const {
    if (!scope_.base) return 0;
    const auto n = static_cast<double>(scope_.sample.sizes[s]);
    const double cells = std::pow(*scope_.base, neighbourhood_.companions[projection].size() + 1);
    return std::pow(std::max(0.0, (n - cells) / (n - 1)), power_);
  }

  const Scope& scope_;
  unsigned power_;
  const std::vector<std::vector<Counter>>& counters_;
  Neighbourhood neighbourhood_;
  std::vector<size_t> projections_;  // by size, since a small depth leaves the higher orders no shape
  double least_ = 0;
  std::vector<std::vector<Integer>> sums_;  // by trial and size
};

class MeanRacer final : public Racer {
 public:
  MeanRacer(const Scope& scope, size_t dimensions, unsigned power)
      : scope_(scope), power_(power), counters_(counters_for(scope, dimensions)), cache_(scope) {}

  std::unique_ptr<Contest> open(const OpenCoordinate& open) override {
    return std::make_unique<MeanContest>(open, scope_, counters_, cache_, power_);
  }

 private:
  const Scope& scope_;
  unsigned power_;
  std::vector<std::vector<Counter>> counters_;
  CellCache cache_;
};

}  // namespace

std::unique_ptr<Racer> mean_racer(const Scope& scope, size_t dimensions, unsigned power) {
  return std::make_unique<MeanRacer>(scope, dimensions, power);
}

}  // namespace cbs
