// The settings of the criterion `shift-variance`.
#pragma once

#include "criteria/profiles/smoothness.hpp"
#include "criteria/profiles/weight_profile.hpp"

namespace cbs {

/// Its arrays have a number for each point.
inline constexpr size_t kMostScrambleColumns = 24;

/// The integrands prod_j (1 + f_j(x_j)), where f_j has the variance gamma_j and one kind of smoothness.
struct ShiftProfile : WeightProfile {
  Smoothness smoothness;
  /// It has no say about more than 2^columns points.
  size_t columns = 0;

  /// A coordinate past its reach has the weight 0.
  double gamma(size_t j) const { return j < weights.product.size() ? weights.product[j] : 0; }
};

struct ShiftSettings {
  /// Variances count for this much more than they are. Points in doubles could not show less.
  static constexpr double kFloor = 0x1p-90;

  std::vector<ShiftProfile> profiles;
  /// As in VarianceSettings.
  std::vector<double> size_weights;

  size_t columns() const { return size_weights.size() - 1; }
  double weight(size_t p, size_t m) const { return m <= profiles[p].columns ? profiles[p].share * size_weights[m] : 0; }
  /// The value of coordinate j, from the variances of those up to it by profile and m: their weighted geometric mean.
  double value(size_t j, const std::vector<std::vector<double>>& variances) const;
};

ShiftSettings read_shift_settings(SettingsReader& settings, const Sample& sample, size_t dimensions);

}  // namespace cbs
