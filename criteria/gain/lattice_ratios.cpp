#include "criteria/gain/lattice_ratios.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers/floor_sums.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

constexpr size_t kMostRatioLevels = 5;

}  // namespace

bool LatticeRatios::serves(const GainSettings& settings) {
  return settings.scope.base == 2U && settings.scope.order > 1 && settings.levels[1] <= kMostRatioLevels;
}

LatticeRatios::LatticeRatios(const GainSettings& settings) : settings_(settings) {
  for (const u64 n : settings.scope.sample.sizes) known_.emplace_back(n);
  for (const Rational& weight : settings.level_weights()) level_weights_.push_back(to_double(weight));
}

double LatticeRatios::value_up_to(u64 ratio, size_t s) {
  double value = known_[s][ratio].load(std::memory_order_relaxed);
  if (value != 0) return value;
  value = value_at(ratio, s) + (s == 0 ? 0 : value_up_to(ratio % known_[s - 1].size(), s - 1));
  // The mirror image has the same cells.
  for (const u64 own : {ratio, inverse_mod(ratio, known_[s].size())})
    known_[s][own].store(value, std::memory_order_relaxed);
  return value;
}

double LatticeRatios::value_at(u64 ratio, size_t s) const {
  const double* weights = &level_weights_[s * (level_weights_.size() / known_.size())];
  double value = 0;
  for_each_coefficient(ratio, s,
                       [&](size_t level, double coefficient) { value += coefficient * coefficient * weights[level]; });
  return value;
}

void LatticeRatios::add_energies(u64 ratio, std::span<u128> energies) const {
  for (size_t s = 0; s < known_.size(); ++s) {
    for_each_coefficient(ratio % known_[s].size(), s, [&](size_t level, double coefficient) {
      const auto size = static_cast<u64>(std::fabs(coefficient));
      energies[s * (energies.size() / known_.size()) + level] += u128{size} * size;
    });
  }
}

template <class Visit>
void LatticeRatios::for_each_coefficient(u64 ratio, size_t s, Visit visit) const {
  const u64 n = known_[s].size();
  const size_t side = size_t{1} << settings_.levels[1];
  const auto boundary = [&](size_t p) { return static_cast<double>((p * n + side - 1) >> settings_.levels[1]); };
  // Point i has (r i mod n) < c exactly if floor((r i + n) / n) exceeds floor((r i + n - c) / n).
  constexpr size_t kMostCorners = ((size_t{1} << kMostRatioLevels) + 1) * ((size_t{1} << kMostRatioLevels) + 1);
  std::array<double, kMostCorners> counts;   // NOLINT(*-member-init): these three are written before they are read
  std::array<double, kMostCorners> offsets;  // NOLINT(*-member-init)
  std::array<double, kMostCorners> sums;     // NOLINT(*-member-init)
  for (size_t p = 1; p < side; ++p) {
    for (size_t q = 0; q < side; ++q) {
      counts[(p - 1) * side + q] = boundary(p);
      offsets[(p - 1) * side + q] = static_cast<double>(n) - boundary(q);
    }
  }
  floor_sums(ratio, n, std::span(counts).first((side - 1) * side), offsets.data(), sums.data());
  const auto points_below = [&](size_t p, size_t q) {
    if (p == 0) return 0.0;
    return p == side || q == side ? boundary(std::min(p, q)) : sums[(p - 1) * side] - sums[(p - 1) * side + q];
  };

  // G is the sum of the squared Haar coefficients, each a second difference of those counts in both directions.
  for_each_shape(2, settings_.shapes(2), [&](const Shape& k) {
    const size_t width = side >> k[0];
    const size_t height = side >> k[1];
    for (size_t p = 0; p < side; p += width) {
      const auto across = [&](size_t q) {
        return points_below(p, q) - 2 * points_below(p + width / 2, q) + points_below(p + width, q);
      };
      for (size_t q = 0; q < side; q += height)
        visit(k[0] + k[1], across(q) - 2 * across(q + height / 2) + across(q + height));
    }
  });
}

}  // namespace cbs
