// Product and order-dependent weights: a projection u weighs Gamma_|u| times the product of its coordinates' gamma_j.
// Smoothness-driven ones (SPOD; Dick, Kuo, Le Gia, Nuyens and Schwab 2014) let each coordinate count from 1 to K times:
//
//   gamma_u = sum over nu in {1..K}^u of Gamma_|nu| prod_{j in u} (2 if nu_j = K, else 1) beta_j^nu_j.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/numbers/number.hpp"
#include "support/text/settings.hpp"

namespace cbs {

struct ProjectionWeights {
  /// gamma_j, or beta_j.
  std::vector<double> product;
  /// Gamma_1, Gamma_2, ..., zero past the end. Empty for product weights, where they are all 1.
  std::vector<long double> orders;

  /// K, which is 1 for all but SPOD weights.
  size_t smoothness = 1;

  /// What coordinate j brings to a weight when it counts `times` times.
  Wide coefficient(size_t j, size_t times) const;
  /// The sum over non-empty u, within the first `dimensions`, of u's weight times factor^|u|.
  long double total(size_t dimensions, double factor) const;
  /// Drops the last orders, as long as together they bring less than `negligible` to the total of all dimensions.
  void drop_orders_below(long double negligible, double factor);
};

/// `product:W`, `order-dependent:W`, `pod:W:W`, `spod:W` or `spod:W:W`, and the same in its canonical form.
std::pair<ProjectionWeights, std::string> parse_projection_weights(std::string_view text, size_t dimensions,
                                                                   size_t smoothness);

/// Records them as the setting `weights`.
ProjectionWeights read_projection_weights(SettingsReader& settings, std::string_view text, size_t dimensions);

}  // namespace cbs
