// Product and order-dependent weights: a projection u weighs Gamma_|u| times the product of its coordinates' gamma_j.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/text/settings.hpp"

namespace cbs {

struct ProjectionWeights {
  /// gamma_j.
  std::vector<double> product;
  /// Gamma_1, Gamma_2, ..., zero past the end. Empty for product weights, where they are all 1.
  std::vector<long double> orders;

  /// The sum over non-empty u, within the first `dimensions`, of u's weight times factor^|u|.
  long double total(size_t dimensions, double factor) const;
};

/// `product:W`, `order-dependent:W` or `pod:W:W`, which it records as the setting `weights`.
ProjectionWeights read_projection_weights(SettingsReader& settings, std::string_view text, size_t dimensions);

}  // namespace cbs
