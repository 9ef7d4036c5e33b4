#include "criteria/p_alpha/merit_tracker.hpp"

#include <algorithm>
#include <cmath>

namespace cbs {
namespace {

/// The grid of a 106-bit sum: as coarse as accuracy allows, to be far from the rounding errors.
constexpr int kCoarsestGrid = 80;
constexpr int kWideGrid = 230;

}  // namespace

void MeritTracker::settle(const std::vector<u64>& generators) {
  if (!state_ || std::ranges::mismatch(state_->generators(), generators).in1 != state_->generators().end()) {
    state_.reset();
    state_ = std::make_unique<MeritState>(settings_, lattice_, starts_wide(settings_));
    weights_ = 0;
    merits_.assign(settings_.sizes.size(), 0);
    prepare();
  }
  for (const u64 generator : std::span(generators).subspan(state_->generators().size())) {
    // Far below the errors, only to keep the fractions short.
    std::ranges::transform(merits_with(generator), merits_.begin(),
                           [](const Rational& merit) { return round_to_bits(merit, 256); });
    weights_ += to_double(next_weight());
    state_->absorb(generator);
    prepare();
  }
}

void MeritTracker::prepare() {
  // The next sum is at least the mean of the earlier ones, and no term passes q(0). A single projection promises
  // nothing.
  const double merit = to_double(merits_.back());
  const double largest_q = state_->largest_q(state_->blocks().front());
  cancelled_bits_ = most_cancelled_bits(settings_);
  if (merit > 0 && largest_q > 0 && settings_.singles.empty()) {
    cancelled_bits_ = std::clamp(std::ilogb(weights_ * largest_q) - std::ilogb(merit) + 1, 0, cancelled_bits_);
  }
  if (state_->wide() && cancelled_bits_ + kKeptBits <= kFinestGrid) state_->narrow();
  all_sums_.clear();
  known_sums_.clear();
}

bool MeritTracker::indifferent() const {
  const size_t j = open_coordinate();
  if (state_->generators().size() % settings_.interlacing() == 0)
    return !settings_.meets_earlier(j, j - std::min(j, settings_.window));
  return state_->largest_q(state_->blocks().front()) == 0;
}

Rational MeritTracker::next_weight() const {
  Rational weight = exactly(settings_.leading_weight(open_coordinate()));
  if (settings_.interlacing() == 1) return weight;
  return weight * exactly(settings_.digital.value().coordinate_weight) *
         exactly(settings_.digital.value().component_weight);
}

Rational MeritTracker::slope(size_t s) const { return next_weight() / settings_.sizes[s]; }

std::vector<Rational> MeritTracker::sums(u64 generator) const {
  // One of two mirror images stands for both, so that they tie to the last bit.
  if (state_->generators() == std::vector<u64>{1}) generator = lattice_.mirror_class(generator, settings_.modulus());

  std::unique_lock lock(mutex_);
  if (const auto known = known_sums_.find(generator); known != known_sums_.end()) return known->second;
  lock.unlock();
  std::vector<Rational> by_size = state_->sums(generator, false);
  lock.lock();
  return known_sums_[generator] = std::move(by_size);
}

const std::vector<AllSums::AtSize>& MeritTracker::all_sums(int spare_bits) {
  if (!transforms_) transforms_.emplace(settings_, *state_);
  if (spare_bits > 0 && cancelled_bits_ + spare_bits > AllSums::kRoughBits) {
    all_sums_ = transforms_->precise(*state_, cancelled_bits_ + spare_bits);
  } else if (all_sums_.empty()) {
    all_sums_ = transforms_->rough(*state_);
  }
  return all_sums_;
}

std::vector<double> MeritTracker::rough_sums(u64 generator) const {
  std::vector<double> by_size;
  double sum = 0;
  for (size_t b = 0; b < state_->blocks().size(); ++b) {
    const Block& block = state_->blocks()[b];
    sum += state_->rough_sum(block, generator) - MeritState::kRoughError * state_->scale_of(block);
    if (block.divisor == settings_.sizes[by_size.size()]) by_size.push_back(std::max(sum, 0.0));
  }
  return by_size;
}

Rational MeritTracker::rounded_sum(const Rational& sum, size_t s) const {
  double scale = 0;
  for (const Block& block : state_->blocks()) {
    if (block.divisor <= settings_.sizes[s]) scale = std::max(scale, state_->scale_of(block));
  }
  if (scale == 0 || sum < 0) return 0;
  const int grid = state_->wide() ? kWideGrid : std::clamp(cancelled_bits_ + kKeptBits, kCoarsestGrid, kFinestGrid);
  return round_to_grid(sum, std::ilogb(scale) - grid);
}

Rational MeritTracker::value_with(u64 generator, std::span<const Rational> factors) const {
  const std::vector<Rational> by_size = sums(generator);
  const size_t last = by_size.size() - 1;
  Rational value;
  if (settings_.normalized) {
    for (size_t s = 0; s <= last; ++s)
      value = std::max(value, factors[s] * (merits_[s] + slope(s) * rounded_sum(by_size[s], s)));
    return value;
  }
  Rational all_sizes;
  for (size_t s = 0; s <= last; ++s) {
    value += merits_[s];
    all_sizes += by_size[s] * (settings_.sizes[last] / settings_.sizes[s]);
  }
  return value + slope(last) * rounded_sum(all_sizes, last);
}

Rational MeritTracker::weighted_sum_with(u64 generator, std::span<const Rational> factors) const {
  const std::vector<Rational> by_size = sums(generator);
  Rational value;
  for (size_t s = 0; s < by_size.size(); ++s)
    value += factors[s] * (merits_[s] + slope(s) * rounded_sum(by_size[s], s));
  return value;
}

std::vector<Rational> MeritTracker::merits_with(u64 generator) const {
  std::vector<Rational> merits = sums(generator);
  for (size_t s = 0; s < merits.size(); ++s) merits[s] = merits_[s] + slope(s) * std::max(merits[s], Rational(0));
  return merits;
}

}  // namespace cbs
