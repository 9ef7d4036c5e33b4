// The criterion `gain`: a weighted sum of the gain coefficients of Owen (1997), by which a scramble multiplies each
// Haar component's Monte Carlo variance. With S(k) the sum of the squared cell counts,
//
//   Gamma(u, k) = G(u, k) / (n prod_{j in u} (b_j - 1)),
//   G(u, k) = sum_{v in u} (-1)^(|u| - |v|) prod_{j in v} b_j S(k + 1_v).
//
// Weights are doubles, and the sum is exact for those doubles.
#pragma once

#include <vector>

#include "criteria/criterion.hpp"
#include "criteria/shape.hpp"

namespace cbs {

struct GainSettings {
  Scope scope;
  /// By order, from 1: every k_j is below this.
  std::vector<size_t> levels;
  std::vector<double> order_weights;
  std::vector<double> coordinate_weights;
  std::vector<double> size_weights;
  /// Raised to the power |k|.
  double depth_weight = 0;

  /// The k that count for a projection of this order.
  ShapeRange shapes(size_t order) const { return {0, levels[order - 1] - 1, scope.depth_at(scope.sample.largest())}; }
  /// One more than the largest |k|.
  size_t level_count() const;
  /// All that multiplies G, but for the weights by size and depth and for 1/n.
  Rational projection_weight(const Projection& projection, std::span<const u32> bases) const;
  /// The rest: indexed by size * level_count() + |k|.
  std::vector<Rational> level_weights() const;
};

GainSettings read_gain_settings(const CriterionInput& input);

}  // namespace cbs
