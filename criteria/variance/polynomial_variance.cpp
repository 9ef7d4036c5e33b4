#include "criteria/variance/polynomial_variance.hpp"

#include <cmath>

#include "criteria/p_alpha/profiles_cbc.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// By coordinate: what multiplies its factor at the origin.
std::vector<double> coefficients_at_origin(const Profile& profile) {
  const ProjectionWeights& weights = profile.weights;
  const double factor = profile.levels.symmetric ? profile.levels.decay : 1;
  // By order from 0. Product weights have all the later orders in one.
  std::vector<double> sums(weights.orders.empty() ? 2 : weights.orders.size());
  sums[0] = 1;
  std::vector<double> coefficients;
  for (size_t j = 0; j < weights.product.size(); ++j) {
    double sum = 0;
    for (size_t l = 0; l < sums.size(); ++l)
      sum += sums[l] * (weights.orders.empty() ? 1 : static_cast<double>(weights.orders[l]));
    coefficients.push_back(weights.product[j] * sum);
    if (j >= profile.window) std::fill(sums.begin() + 1, sums.end(), 0);
    for (size_t i = j < profile.window ? j : j + 1 - profile.window; i <= j; ++i) {
      for (size_t l = sums.size(); l-- > 1;)
        sums[l] = profile.fade *
                  (sums[l] + factor * weights.product[i] * (sums[l - 1] + (weights.orders.empty() ? sums[l] : 0)));
    }
  }
  return coefficients;
}

}  // namespace

std::unique_ptr<Criterion> polynomial_variance_criterion(const VarianceSettings& settings, const Sample& sample) {
  if (settings.columns() > kMostVarianceColumns)
    refuse("-n must be at most 2^{} for a polynomial lattice under variance; --criterion p-alpha goes on to 2^32",
           kMostVarianceColumns);
  std::vector<LatticeProfile> profiles;
  for (const Profile& profile : settings.profiles) {
    const double decay = profile.levels.decay;
    // One coordinate has the variance (R/2)^m.
    const auto alpha = static_cast<size_t>(1 - std::ilogb(decay));
    const auto least = [decay, coefficients = coefficients_at_origin(profile)](size_t j, u64 size) {
      double added = coefficients[j];
      for (; size > 1; size /= 2) added *= decay / 2;
      return added;
    };
    const DigitalKernel kernel{.levels = profile.levels, .is_variance = true, .polynomial = sample.polynomial};
    profiles.push_back(
        {{{profile.weights}, sample.sizes, alpha, false, kernel, profile.fade, profile.window}, profile.share, least});
  }
  return profiles_criterion(std::move(profiles));
}

}  // namespace cbs
