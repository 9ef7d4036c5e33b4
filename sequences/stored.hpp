// Points that exist only as doubles: read from a file, or mapped to a triangle.
#pragma once

#include <vector>

#include "sequences/point_set.hpp"

namespace cbs {

/// A double this close below a cell boundary is taken to mean the boundary: 0.3333333333333333 is 1/3. It covers the
/// few roundings of a generator in doubles together with printing to 15 digits.
inline constexpr double kBoundaryTolerance = 0x1p-50;

/// One vector per coordinate, of equal lengths. A value of 1 lies in the last cell. A coordinate's base is the prime
/// that its values are fractions in, if there is one.
PointSet stored_points(std::vector<std::vector<double>> columns);

}  // namespace cbs
