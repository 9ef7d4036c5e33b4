// Genz's six families. The scales a and the locations b are uniform draws from the parameter `seed`, and a is then
// scaled so that s^e sum(a) = h, which fixes the difficulty.
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

#include "integration/integrands/integrand.hpp"
#include "support/numbers/random.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

struct GenzParameters {
  GenzParameters(IntegrandInput& input, double e, double h) {
    const size_t s = input.dimensions(20);
    const RandomKey key(parse_count(input.word("seed", "1"), "the seed of a Genz function", 0, ~u64{0}));
    for (size_t j = 0; j < s; ++j) {
      a.push_back(key[0][j].unit());
      b.push_back(key[1][j].unit());
    }
    const double scale = h / std::pow(s, e) / std::accumulate(a.begin(), a.end(), 0.0);
    for (double& value : a) value *= scale;
  }

  double dot(std::span<const double> x) const { return std::inner_product(x.begin(), x.end(), a.begin(), 0.0); }

  /// The product over the coordinates of factor(a_j, b_j).
  template <class Factor>
  double product(Factor factor) const {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 1.0, std::multiplies(), factor);
  }

  /// The sum over the coordinates of term(a_j (x_j - b_j)).
  template <class Term>
  double sum(std::span<const double> x, Term term) const {
    double total = 0;
    for (size_t j = 0; j < x.size(); ++j) total += term(a[j] * (x[j] - b[j]));
    return total;
  }

  std::vector<double> a;
  std::vector<double> b;
};

}  // namespace

Integrand genz_oscillatory(IntegrandInput& input) {
  const GenzParameters p(input, 1.5, 110);
  const double phase = 2 * std::numbers::pi * p.b.front();
  const double exact = std::cos(phase + std::accumulate(p.a.begin(), p.a.end(), 0.0) / 2) *
                       p.product([](double a, double) { return 2 * std::sin(a / 2) / a; });
  return {p.a.size(), [p, phase](std::span<const double> x) { return std::cos(phase + p.dot(x)); }, exact};
}

/// Divided by its peak, the product of the a^2, which underflows in a few dozen dimensions.
Integrand genz_product_peak(IntegrandInput& input) {
  const GenzParameters p(input, 2, 600);
  const auto at = [p](std::span<const double> x) {
    double product = 1;
    for (size_t j = 0; j < x.size(); ++j) product *= 1 + std::pow(p.a[j] * (x[j] - p.b[j]), 2);
    return 1 / product;
  };
  return {p.a.size(), at,
          p.product([](double a, double b) { return (std::atan(a * (1 - b)) + std::atan(a * b)) / a; })};
}

Integrand genz_corner_peak(IntegrandInput& input) {
  const GenzParameters p(input, 2, 600);
  const auto s = static_cast<double>(p.a.size());
  // The closed form has 2^s terms that cancel. Writing y^-(s+1) as a gamma integral leaves one smooth dimension.
  const auto density = [&](double t) {
    return std::exp(s * std::log(t) - t - std::lgamma(s + 1)) *
           p.product([t](double a, double) { return -std::expm1(-a * t) / (a * t); });
  };
  const double spread = 12 * std::sqrt(s) + 40;
  const double exact = boost::math::quadrature::gauss_kronrod<double, 31>::integrate(density, std::max(s - spread, 0.0),
                                                                                     s + spread, 20, 1e-13);
  return {p.a.size(), [p, s](std::span<const double> x) { return std::pow(1 + p.dot(x), -(s + 1)); }, exact};
}

Integrand genz_gaussian(IntegrandInput& input) {
  const GenzParameters p(input, 1, 100);
  const double exact = p.product([](double a, double b) {
    return (std::erf(a * (1 - b)) + std::erf(a * b)) / (2 * a * std::numbers::inv_sqrtpi);
  });
  return {p.a.size(), [p](std::span<const double> x) { return std::exp(-p.sum(x, [](double t) { return t * t; })); },
          exact};
}

Integrand genz_continuous(IntegrandInput& input) {
  const GenzParameters p(input, 2, 150);
  const double exact =
      p.product([](double a, double b) { return -(std::expm1(-a * b) + std::expm1(-a * (1 - b))) / a; });
  return {p.a.size(),
          [p](std::span<const double> x) { return std::exp(-p.sum(x, [](double t) { return std::fabs(t); })); }, exact};
}

Integrand genz_discontinuous(IntegrandInput& input) {
  GenzParameters p(input, 2, 100);
  // Only the first two coordinates are cut off.
  for (size_t j = 2; j < p.b.size(); ++j) p.b[j] = 1;
  const auto at = [p](std::span<const double> x) {
    return x.front() > p.b.front() || (x.size() > 1 && x[1] > p.b[1]) ? 0 : std::exp(p.dot(x));
  };
  return {p.a.size(), at, p.product([](double a, double b) { return std::expm1(a * b) / a; })};
}

}  // namespace cbs
