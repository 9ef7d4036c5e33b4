// Integrands on a triangle. The integrals of f1, f2 and f3 are known on the reference triangle.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "integration/integrands/integrand.hpp"

namespace cbs {
namespace {

constexpr double kBeta = 0.4;

template <class Function>
Integrand integral_over_triangle(IntegrandInput& input, Function f, double on_reference) {
  auto corners = input.triangle().corners;
  const bool is_reference = std::ranges::is_permutation(corners, Triangle().corners);
  return {input.dimensions(2, 2, 2),
          [f, area = input.triangle().area()](std::span<const double> p) { return area * f(p[0], p[1]); },
          is_reference ? std::optional(on_reference) : std::nullopt, true};
}

/// The distribution function of one coordinate of a uniform point, given that coordinate of the corners, in order.
double triangular_cdf(const std::array<double, 3>& corners, double x) {
  const auto& [low, peak, high] = corners;
  if (x < peak || peak == high) return std::pow(x - low, 2) / ((high - low) * (peak - low));
  return 1 - std::pow(high - x, 2) / ((high - low) * (high - peak));
}

}  // namespace

Integrand f1_integrand(IntegrandInput& input) {
  constexpr double d = -0.9;
  const double exact =
      ((d + 0.5) * std::pow(1 - kBeta, d + 2) + std::pow(kBeta + 1, d + 2) / 2 - std::pow(kBeta, d + 2)) /
      ((d + 1) * (d + 2));
  return integral_over_triangle(
      input,
      [](double x, double y) {
        return (std::pow(std::fabs(x - kBeta) + y, d) + std::pow(std::fabs(y - kBeta) + x, d)) / 2;
      },
      exact);
}

Integrand f2_integrand(IntegrandInput& input) {
  const double a1 = std::exp(3);
  const double a2 = std::exp(2);
  const auto wave = [](double phase) { return std::cos(2 * std::numbers::pi * kBeta + phase); };
  const double exact = ((wave(a2) - wave(a1)) / (a1 - a2) + (wave(a1) - wave(0)) / a1) / a2;
  return integral_over_triangle(
      input, [=](double x, double y) { return wave(a1 * x + a2 * y); }, exact);
}

Integrand f3_integrand(IntegrandInput& input) {
  constexpr double a = 2.5;
  return integral_over_triangle(
      input, [](double x, double y) { return std::pow(x, a) + std::pow(y, a); }, 2 / ((a + 1) * (a + 2)));
}

/// A call on the mean of two lognormal assets, whose copula is that of the uniform distribution on the triangle.
Integrand basket_integrand(IntegrandInput& input) {
  constexpr double kSpot = 50;
  constexpr double kRate = 0.05;
  constexpr double kSigma = 0.3;
  const auto& [a, b, c] = input.triangle().corners;
  std::array<std::array<double, 3>, 2> margins{{{a.x, b.x, c.x}, {a.y, b.y, c.y}}};
  for (auto& margin : margins) std::ranges::sort(margin);
  const size_t s = input.dimensions(2, 2, 2);
  return {s,
          [margins, strike = input.number("strike", 50)](std::span<const double> p) {
            double sum = 0;
            for (size_t j = 0; j < 2; ++j) {
              sum += kSpot *
                     std::exp(kRate - kSigma * kSigma / 2 + kSigma * normal_quantile(triangular_cdf(margins[j], p[j])));
            }
            return std::exp(-kRate) * std::max(sum / 2 - strike, 0.0);
          },
          std::nullopt, true};
}

}  // namespace cbs
