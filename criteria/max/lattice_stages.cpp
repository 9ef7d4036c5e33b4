#include "criteria/max/lattice_stages.hpp"

#include "criteria/vectors/vector_count.hpp"

namespace cbs {

LatticeStages::LatticeStages(const Neighbourhood& neighbourhood, size_t companions, Standings& standings)
    : neighbourhood_(neighbourhood),
      companions_(companions),
      standings_(standings),
      projections_(neighbourhood, companions) {}

void LatticeStages::enter(size_t trials) {
  coarse_bounds_.clear();
  crowded_.clear();
  crowded_.resize(trials);
}

u64 LatticeStages::pairs_in(u64 n, u64 candidate, size_t companion, const Shape& k) const {
  const LatticeProjection lattice = projections_.at(n, companion, candidate);
  if (const PairBounds bounds = bounds_on_pairs(lattice, k); bounds.lower == bounds.upper) return bounds.lower;
  const auto pairs = pairs_by_vectors(lattice, k);
  return pairs ? *pairs : count_one_shape(neighbourhood_, n, candidate, {companion, k});
}

void LatticeStages::bound_by_lags(const Level& level, const Forecast& forecast, std::span<Trial> trials) {
  const DigitProduct& product = neighbourhood_.candidates.product();
  const auto spacing = static_cast<u32>(product.base() / level.points);
  const auto suspects = forecast.suspects(trials);
  for (size_t lane = 0; lane < trials.size(); ++lane) {
    const Forecast::Suspect& suspect = suspects[lane];
    const LatticeProjection lattice = projections_.at(level.points, suspect.companion, trials[lane].candidate);
    const u64 first = neighbourhood_.generators[neighbourhood_.companions[suspect.companion].front()];
    u64 pairs = 0;
    for (const Lag lag : suspect.lags) {
      const auto apart = static_cast<u32>(static_cast<double>(product.base()) + product.leading_digit(lag.index) -
                                          product.leading_digit(0));
      pairs += sure_pairs(lattice, distance_to_multiple(apart / spacing, first, level.points), *suspect.k);
    }
    standings_.note_screening(level, trials[lane], pairs);
  }
}

void LatticeStages::bound_suspects(const Level& level, const Forecast& forecast, std::span<Trial> trials) {
  const auto suspects = forecast.suspects(trials);
  for (size_t lane = 0; lane < trials.size(); ++lane) {
    const LatticeProjection lattice = projections_.at(level.points, suspects[lane].companion, trials[lane].candidate);
    standings_.note_screening(level, trials[lane], bounds_on_pairs(lattice, *suspects[lane].k).lower);
  }
}

bool LatticeStages::bound_by_short_vectors(const Level& level, Trial& trial, double pause) {
  auto& crowded = crowded_[trial.record];
  if (trial.position == 0) crowded.reset();
  do {
    const size_t p = ++trial.position;
    const LatticeProjection lattice = projections_.at(level.points, p, trial.candidate);
    const ShortVectorScan scan = scan_short_vectors(lattice, level.digits);
    standings_.note_screening(level, trial, scan.sure_pairs);
    if (CbValue::approximate_at(level.cells, 1, level.points) * scan.most_crowded.forecast > trial.lower)
      standings_.note_screening(level, trial, bounds_on_pairs(lattice, scan.most_crowded.k).lower);
    if (scan.most_crowded.forecast > (crowded ? crowded->forecast : 0))
      crowded = std::make_unique<Crowded>(Crowded{level.points, p, scan.most_crowded.k, scan.most_crowded.forecast});
  } while (trial.position + 1 < companions_ && trial.lower <= pause);
  return trial.position + 1 == companions_;
}

void LatticeStages::count_crowded(const Level& level, Trial& trial) {
  if (const Crowded* crowded = crowded_[trial.record].get())
    standings_.note_screening(level, trial, pairs_in(level.points, trial.candidate, crowded->companion, crowded->k));
}

bool LatticeStages::count_shapes(const Level& level, Shapes which, Trial& trial, double pause) {
  const Crowded* counted = crowded_[trial.record].get();
  do {
    const size_t companion = ++trial.position;
    const LatticeProjection lattice = projections_.at(level.points, companion, trial.candidate);
    u64 most = 0;
    u64 most_bounded = 0;
    for_each_shape(lattice.order, {1, kAll, level.digits}, [&](const Shape& k) {
      if (level_of(k) != level.digits) return;
      if (which == Shapes::all) {
        const u64 upper = bounds_on_pairs(lattice, k).upper;
        if (CbValue::approximate_at(level.cells, upper, level.points) < trial.lower * (1 - kDoubleSlack)) {
          most_bounded = std::max(most_bounded, upper);
        } else {
          most = std::max(most, pairs_in(level.points, trial.candidate, companion, k));
        }
      } else if (CbValue::approximate_at(level.cells, 1, level.points) * forecast_pairs(lattice, k) > trial.lower &&
                 (counted == nullptr ||
                  std::tie(counted->points, counted->companion, counted->k) != std::tie(level.points, companion, k))) {
        standings_.note_screening(level, trial, pairs_in(level.points, trial.candidate, companion, k));
      }
    });
    if (which == Shapes::likely) continue;
    standings_.note_count(trial, CbValue(level.cells, most, level.points));
    // Joining two cells at most doubles the sum of their squared counts.
    const std::scoped_lock lock(mutex_);
    coarse_bounds_[{trial.record, level.size_index, companion}] =
        CbValue::approximate_at(level.cells, std::max(most, most_bounded) + level.points, level.points);
  } while (trial.position + 1 < companions_ && trial.lower <= pause);
  return trial.position + 1 == companions_;
}

bool LatticeStages::bounds_coarse_levels(const Level& level, const Trial& trial, size_t companion) const {
  if (companion == 0) return true;  // its value is the floor
  const std::scoped_lock lock(mutex_);
  return coarse_bounds_.at({trial.record, level.size_index, companion}) < trial.lower * (1 - kDoubleSlack);
}

}  // namespace cbs
