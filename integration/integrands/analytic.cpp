// Integrands whose structure is known: products and sums of one-dimensional functions, and Sloan and Joe's example.
#include <cmath>
#include <numbers>
#include <numeric>

#include "integration/integrands/integrand.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {

Integrand g_integrand(IntegrandInput& input) {
  const size_t s = input.dimensions(120);
  return {s,
          [c = input.number("c", 0.1)](std::span<const double> x) {
            double product = 1;
            for (const double value : x) product *= 1 + c * (value - 0.5);
            return product;
          },
          1};
}

Integrand g1_integrand(IntegrandInput& input) {
  const size_t s = input.dimensions(20);
  std::vector<double> slopes;
  for (const long double a : WeightSequence(input.word("a", "j"), "the a of g1").first(s)) {
    slopes.push_back(static_cast<double>(1 / (1 + a)));
  }
  // (|4x - 2| + a) / (1 + a)
  return {s,
          [slopes](std::span<const double> x) {
            double product = 1;
            for (size_t j = 0; j < x.size(); ++j) product *= 1 + (std::fabs(4 * x[j] - 2) - 1) * slopes[j];
            return product;
          },
          1};
}

Integrand h0_integrand(IntegrandInput& input) {
  return {input.dimensions(52),
          [](std::span<const double> x) {
            double sum = 0;
            for (const double value : x) sum += std::exp(value) - std::numbers::e + 1;
            return sum;
          },
          0};
}

Integrand h1_integrand(IntegrandInput& input) {
  const size_t dimensions = input.dimensions(52);
  const auto s = static_cast<double>(dimensions);
  return {dimensions, [](std::span<const double> x) { return std::pow(std::accumulate(x.begin(), x.end(), 0.0), 2); },
          s / 3 + s * (s - 1) / 4};
}

Integrand sloan_joe_integrand(IntegrandInput& input) {
  return {input.dimensions(2, 2, 2),
          [](std::span<const double> x) { return x[1] * std::exp(x[0] * x[1]) / (std::numbers::e - 2); }, 1};
}

}  // namespace cbs
