#include "criteria/profiles/variance_value.hpp"

#include <algorithm>
#include <cmath>

#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// A smaller variance has no say, since its reciprocal could overflow.
constexpr double kLeastVariance = 1e-280;

}  // namespace

ValueLine value_line(const VarianceSettings& settings, size_t j, const Variances& so_far, const Variances& least) {
  ValueLine line{0, 0, Variances(so_far.size(), std::vector<double>(settings.columns() + 1))};
  GeometricMean floors;
  double least_growth = 0;
  for (size_t p = 0; p < so_far.size(); ++p) {
    for (size_t m = 1; m <= settings.columns() && j < settings.profiles[p].dimensions; ++m) {
      const double floor = so_far[p][m] + least[p][m];
      if (floor < kLeastVariance) continue;
      const double weight = settings.profiles[p].share * settings.size_weights[m];
      line.factors[p][m] = settings.profiles[p].share / floor;
      floors.add(weight, floor);
      line.base += weight * so_far[p][m] / floor;
      least_growth += settings.profiles[p].share * least[p][m] / floor;
    }
  }
  if (floors.weights() == 0) return line;
  // The beam works in floats, whose range a weight such as 2^-j would soon leave.
  const int exponent = least_growth > kLeastVariance ? std::ilogb(least_growth) : 0;
  for (std::vector<double>& factors : line.factors) {
    for (double& factor : factors) factor = std::min(std::ldexp(factor, -exponent), 1e300);
  }
  const double mean = floors.value() / floors.weights();
  line.base *= mean;
  line.slope = std::ldexp(mean, exponent);
  return line;
}

double value_on(const ValueLine& line, const VarianceSettings& settings, const Variances& added) {
  double growth = 0;
  for (size_t p = 0; p < added.size(); ++p) {
    for (size_t m = 1; m <= settings.columns(); ++m)
      growth += settings.size_weights[m] * (line.factors[p][m] * added[p][m]);
  }
  return line.base + line.slope * growth;
}

const GeneratingMatrix& binary_matrix(const Coordinate& coordinate, size_t columns) {
  const GeneratingMatrix* matrix = matrix_of(coordinate);
  if (matrix == nullptr || matrix->base != 2) {
    refuse(
        "the variance criterion and --by pair are for digital nets in base 2, such as sobol, shifted or scrambled by "
        "matrices if at all; choose max, mean or gain");
  }
  if (matrix->columns.size() < columns) refuse("this net has 2^{} points; lower -n", matrix->columns.size());
  return *matrix;
}

}  // namespace cbs
