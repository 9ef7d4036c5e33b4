#include "criteria/profiles/cbc_bound.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <numbers>

#include "support/numbers/portable_math.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// By the Euler-Maclaurin formula, for 1 < s <= 6.
double riemann_zeta(double s) {
  constexpr int kTerms = 16;
  constexpr std::array kBernoulli{1.0 / 12,       -1.0 / 720,     1.0 / 30240,
                                  -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000};
  const auto term = [s](int k) { return portable_exp(-s * portable_log(k)); };
  double tail = kTerms / (s - 1) + 0.5;
  double derivative = s / kTerms;
  for (size_t i = 0; i < kBernoulli.size(); ++i) {
    tail += kBernoulli[i] * derivative;
    derivative *= (s + static_cast<double>(2 * i + 1)) * (s + static_cast<double>(2 * i + 2)) / (kTerms * kTerms);
  }
  double sum = tail * term(kTerms);
  for (int k = kTerms - 1; k > 0; --k) sum += term(k);
  return sum;
}

/// Minus infinity for 0. Order weights such as l! pass the range of doubles.
double log_of_weight(long double weight) {
  int exponent = 0;
  const auto fraction = static_cast<double>(std::frexp(weight, &exponent));
  if (fraction == 0) return -std::numeric_limits<double>::infinity();
  return std::abs(exponent) < 1000 ? portable_log(static_cast<double>(weight))
                                   : portable_log(fraction) + exponent * std::numbers::ln2;
}

class WeightSums {
 public:
  WeightSums(const ProjectionWeights& weights, size_t dimensions) {
    for (const double weight : std::span(weights.product).first(dimensions)) product_.push_back(log_of_weight(weight));
    for (size_t l = 0; l < std::min(weights.orders.size(), dimensions); ++l)
      orders_.push_back(log_of_weight(weights.orders[l]));
  }

  /// The logarithm of scale * sum_u gamma_u^exponent factor^|u|.
  double log_sum(double exponent, double factor, double scale) const {
    // Each order's sum is held times the last order weight that is not 0, and all are halved together as they grow.
    std::vector<double> ratios;
    for (double held = 0; const double order : orders_) {
      ratios.push_back(std::isinf(order) ? 1 : portable_exp(exponent * (order - std::exchange(held, order))));
    }
    std::vector<double> sums(std::max<size_t>(orders_.size(), 1) + 1);
    sums[0] = 1;
    double lost = 0;  // what rounding has taken from the sum of all orders
    int halvings = 0;
    double term = 0;
    for (size_t j = 0; j < product_.size(); ++j) {
      if (j == 0 || product_[j] != product_[j - 1]) term = factor * portable_exp(exponent * product_[j]);
      if (orders_.empty()) {
        const double addition = term * (sums[0] + sums[1]) + lost;
        const double before = std::exchange(sums[1], sums[1] + addition);
        lost = addition - (sums[1] - before);
      }
      double largest = sums[1];
      for (size_t l = std::min(j + 1, orders_.size()); l > 0; --l)
        largest = std::max(largest, sums[l] += term * ratios[l - 1] * sums[l - 1]);
      if (largest < 0x1p400) continue;
      for (double& sum : sums) sum *= 0x1p-400;
      lost = 0;
      halvings += 400;
    }
    double total = orders_.empty() ? sums[1] : 0;
    for (size_t l = 0; l < orders_.size(); ++l) total += std::isinf(orders_[l]) ? 0 : sums[l + 1];
    return portable_log(std::max(total * scale, std::numeric_limits<double>::min())) + halvings * std::numbers::ln2;
  }

 private:
  std::vector<double> product_;  // logarithms, as are the next
  std::vector<double> orders_;
};

/// A power below 1 of a sum is at most the sum of the powers, so the kinds may be taken apart.
class WholeSum {
 public:
  WholeSum(const WeightSum& weights, size_t dimensions) {
    for (const ProjectionWeights* kind : weights.kinds()) kinds_.emplace_back(*kind, dimensions);
    for (const auto& [projection, weight] : weights.singles) {
      if (projection.back() < dimensions) singles_.emplace_back(portable_log(weight), projection.size());
    }
  }

  double log_sum(double exponent, double factor, double scale) const {
    std::vector<double> logs;
    for (const WeightSums& kind : kinds_) logs.push_back(kind.log_sum(exponent, factor, scale));
    if (logs.size() + singles_.size() == 1) return logs.front();
    const double log_factor = portable_log(factor);
    const double log_scale = portable_log(scale);
    for (const auto& [weight, order] : singles_) logs.push_back(exponent * weight + order * log_factor + log_scale);
    const double largest = std::ranges::max(logs);
    double sum = 0;
    for (const double own : logs) sum += portable_exp(std::max(own - largest, -700.0));
    return largest + portable_log(sum);
  }

 private:
  std::vector<WeightSums> kinds_;
  std::vector<std::pair<double, double>> singles_;  // the logarithm of each one's weight, and its order
};

}  // namespace

std::vector<double> reciprocal_cbc_bounds(const PAlphaSettings& settings, size_t dimensions) {
  const WholeSum sums(settings, dimensions);
  const u64 prime = prime_factors(settings.modulus()).front();
  const auto smoothness = static_cast<double>(settings.alpha);
  std::vector<double> reciprocals;
  for (const u64 size : settings.sizes) {
    const u64 units = size / prime * (prime - 1);
    const double scale = static_cast<double>(settings.sizes.size()) / static_cast<double>(units);
    const auto log_bound = [&](double l) { return sums.log_sum(l, 2 * riemann_zeta(smoothness * l), scale) / l; };
    const double inside = boost::math::tools::brent_find_minima(log_bound, 1 / smoothness + 1e-6, 1.0, 26).second;
    reciprocals.push_back(portable_exp(std::min(-std::min(inside, log_bound(1)), 700.0)));
  }
  return reciprocals;
}

std::vector<Rational> size_factors(const PAlphaSettings& settings, size_t dimensions) {
  std::vector<Rational> factors(settings.sizes.size(), 1);
  if (settings.normalized && settings.whole_total(dimensions, 1) > 0)
    std::ranges::transform(reciprocal_cbc_bounds(settings, dimensions), factors.begin(), exactly);
  return factors;
}

}  // namespace cbs
