// `mean`, summed over the sizes. No projection is worth less than an even spread over its coarsest cells, so the bound
// starts from those floors. Each stage goes through the projections of one size, and adds what it finds of each over
// what was known. A lattice's short vectors give three ever closer bounds before the stage that counts.
#include "criteria/mean/mean_contest.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "criteria/vectors/open_projections.hpp"
#include "criteria/vectors/value_bounds.hpp"

namespace cbs {
namespace {

/// In a smaller lattice, counting costs less than finding short vectors does.
constexpr u64 kFewestForMeanBounds = u64{1} << 11;

/// The value of points that are spread as evenly as can be over the coarsest cells of a projection.
CbValue even_spread(const Scope& scope, u64 points, size_t order) {
  if (!scope.base || order > floor_log(*scope.base, points)) return {};
  const auto cells = static_cast<u64>(power(*scope.base, order));
  const u64 each = points / cells;
  return {cells, each * (cells * (each - 1) + 2 * (points % cells)), points};
}

class MeanContest final : public Contest {
 public:
  MeanContest(const OpenCoordinate& open, const Scope& scope, const std::vector<std::vector<Counter>>& counters,
              CellCache& cache, unsigned power)
      : scope_(scope), power_(power), counters_(counters), neighbourhood_(open, scope, cache, counters.back().size()) {
    for (size_t s = 0; s < counters.size(); ++s) {
      projections_.push_back(neighbourhood_.companions_up_to(counters[s].size()));
      floors_.emplace_back();
      for (size_t order = 1; order <= counters[s].size(); ++order) {
        const CbValue floor = even_spread(scope, scope.sample.sizes[s], order);
        floors_[s].push_back(floor.approximate());
        const size_t alike = neighbourhood_.companions_up_to(order) - neighbourhood_.companions_up_to(order - 1);
        least_ += share_of(s, pow(floor.scaled_pairs(), power_) * alike);
      }
    }
    std::vector<std::optional<Closeness>> known(counters.size());
    for (const Closeness closeness : {Closeness::scanned, Closeness::summed, Closeness::walked}) {
      for (size_t s = 0; s < counters.size(); ++s) {
        if (open.alternatives.count > 1 && suits_vectors(s))
          stages_.push_back({s, std::exchange(known[s], closeness), closeness});
      }
    }
    if (!stages_.empty()) lattice_.emplace(neighbourhood_, with_vectors_);
    for (size_t s = 0; s < counters.size(); ++s) stages_.push_back({s, known[s], std::nullopt});
  }

  size_t stages() const override { return stages_.size(); }
  /// Each run may count its best candidate in full, which costs as much as bounding thousands.
  size_t grain() const override { return lattice_ ? scope_.sample.largest() / 64 : 1; }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    sums_.assign(candidates.size(), {});
    return fresh_trials(candidates, to_double(least_));
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    Trial& trial = trials.front();
    const Stage& stage = stages_[trial.stage];
    const size_t s = stage.size_index;
    const Cells* cells = stage.closeness ? nullptr
                                         : &neighbourhood_.candidates.get(trial.candidate, bits_read_by(counters_[s]),
                                                                          scope_.sample.sizes[s]);
    const size_t earliest_pause = trial.position + 4;
    while (trial.position < projections_[s]) {
      const double known = bound_of(trial, s, stage.known);
      const double found = cells == nullptr ? bound_of(trial, s, stage.closeness) : count(trial, s, *cells, known);
      trial.lower += (std::pow(found, power_) - std::pow(known, power_)) / static_cast<double>(projections_[s]);
      const bool yields = trial.lower > (++trial.position < earliest_pause ? cutoffs.lost : cutoffs.pause);
      if (yields && trial.position < projections_[s]) return;
    }
    ++trial.stage;
    trial.position = 0;
  }

  /// The best candidates of an early coordinate often tie at the floor, and then the first one ends the contest.
  Rational score(const Trial& trial) const override {
    if (trial.stage < stages()) return least_;
    Rational sum;
    for (size_t s = 0; s < sums_[trial.record].size(); ++s) sum += share_of(s, sums_[trial.record][s]);
    return sum;
  }

 private:
  struct Stage {
    size_t size_index;
    /// Of the stage before at this size; none if only the floors are known.
    std::optional<Closeness> known;
    /// None for the count.
    std::optional<Closeness> closeness;
  };

  bool suits_vectors(size_t s) const {
    const u64 n = scope_.sample.sizes[s];
    return scope_.base == 2U && !neighbourhood_.generators.empty() && with_vectors_ > 1 && n >= kFewestForMeanBounds &&
           scope_.sample.largest() <= kMostForShortVectors && n >> finest_level(scope_, n) < 6;
  }

  /// On the value of the trial's next projection. To find it again costs little beside the stage that follows.
  double bound_of(const Trial& trial, size_t s, std::optional<Closeness> closeness) const {
    const size_t p = trial.position;
    const double floor = floors_[s][neighbourhood_.companions[p].size()];
    if (!closeness || !lattice_ || p == 0 || p >= with_vectors_) return floor;
    const u64 n = scope_.sample.sizes[s];
    return std::max(floor, least_value(lattice_->at(n, p, trial.candidate), finest_level(scope_, n), *closeness));
  }

  double count(const Trial& trial, size_t s, const Cells& cells, double known) {
    const Projection& others = neighbourhood_.companions[trial.position];
    // The value is above this, so the counter may skip shapes and still finds it.
    const double below = lattice_ ? known * (1 - kDoubleSlack) : 0;
    const CbValue value = counters_[s][others.size()].largest({neighbourhood_.settled, others, &cells}, below);
    sums_[trial.record].resize(counters_.size());
    sums_[trial.record][s] += power_ == 1 ? value.scaled_pairs() : pow(value.scaled_pairs(), power_);
    return value.approximate();
  }

  /// What a sum of powers of scaled pairs at one size adds to the score.
  Rational share_of(size_t s, const Integer& sum) const {
    const u64 n = scope_.sample.sizes[s];
    return ratio(sum, pow(Integer(n * (n - 1)), power_) * projections_[s]);
  }

  const Scope& scope_;
  unsigned power_;
  const std::vector<std::vector<Counter>>& counters_;
  Neighbourhood neighbourhood_;
  size_t with_vectors_ = neighbourhood_.companions_up_to(3);
  std::optional<OpenProjections> lattice_;
  std::vector<Stage> stages_;
  std::vector<size_t> projections_;          // by size, since a small depth leaves the higher orders no shape
  std::vector<std::vector<double>> floors_;  // by size and order
  Rational least_;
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
