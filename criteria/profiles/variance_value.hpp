// How the variances of a net, by profile and size, make the value of a coordinate.
#pragma once

#include "criteria/profiles/variance_settings.hpp"
#include "sequences/digital.hpp"

namespace cbs {

/// Indexed by profile, then by m for 2^m points.
using Variances = std::vector<std::vector<double>>;

/// A coordinate's value is `base + slope * growth`, where growth is a weighted mean of what it adds to each variance,
/// over the least that this variance can become.
struct ValueLine {
  double base = 0;
  double slope = 0;
  /// What multiplies each addition in the growth, at a size of weight 1.
  Variances factors;
};

/// `least` is what the next coordinate adds at the least. The value is the weighted geometric mean of the variances,
/// to first order about `so_far + least`; for one profile and size it is the variance.
ValueLine value_line(const VarianceSettings& settings, size_t j, const Variances& so_far, const Variances& least);
double value_on(const ValueLine& line, const VarianceSettings& settings, const Variances& added);

/// Refuses any coordinate but that of a base-2 digital net with enough columns.
const GeneratingMatrix& binary_matrix(const Coordinate& coordinate, size_t columns);

}  // namespace cbs
