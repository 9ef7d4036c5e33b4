#include "criteria/gain/lattice_ratios.hpp"

#include <algorithm>

#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

constexpr size_t kMostRatioLevels = 5;

/// For each lane, the sum over i < count of floor((a i + b) / m). The lanes share a and m, and so Euclid's steps.
/// Every number is a whole one below 2^50.
void floor_sums(u64 a, u64 m, std::span<double> counts, double* __restrict offsets, double* __restrict sums) {
  constexpr double kRounder = 0x1.8p52;  // adding it drops the fraction
  double* __restrict terms = counts.data();
  std::fill_n(sums, counts.size(), 0);
  while (m > 0) {
    const u32 multiple = static_cast<u32>(a) / static_cast<u32>(m);
    const auto times = static_cast<double>(multiple);
    a = static_cast<u32>(a) % static_cast<u32>(m);
    const auto modulus = static_cast<double>(m);
    const auto slope = static_cast<double>(a);
    const double inverse = 1 / modulus;
    const auto quotient = [=](double x) { return ((x + 0.5) * inverse - 0.5 + kRounder) - kRounder; };
    for (size_t i = 0; i < counts.size(); ++i) {
      const double whole = quotient(offsets[i]);
      sums[i] += terms[i] * (0.5 * (terms[i] - 1) * times + whole);
      const double top = slope * terms[i] + (offsets[i] - whole * modulus);
      terms[i] = quotient(top);
      offsets[i] = top - terms[i] * modulus;
    }
    std::swap(a, m);
  }
}

}  // namespace

bool LatticeRatios::serves(const GainSettings& settings) {
  return settings.scope.base == 2U && settings.scope.order > 1 && settings.levels[1] <= kMostRatioLevels &&
         settings.scope.sample.largest() <= u64{1} << 24;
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
  double value = 0;
  for_each_shape(2, settings_.shapes(2), [&](const Shape& k) {
    const size_t width = side >> k[0];
    const size_t height = side >> k[1];
    double squares = 0;
    for (size_t p = 0; p < side; p += width) {
      const auto across = [&](size_t q) {
        return points_below(p, q) - 2 * points_below(p + width / 2, q) + points_below(p + width, q);
      };
      for (size_t q = 0; q < side; q += height) {
        const double coefficient = across(q) - 2 * across(q + height / 2) + across(q + height);
        squares += coefficient * coefficient;
      }
    }
    value += squares * level_weights_[s * (level_weights_.size() / known_.size()) + k[0] + k[1]];
  });
  return value;
}

}  // namespace cbs
