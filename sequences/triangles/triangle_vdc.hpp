// Basu and Owen (2015): each base-4 digit of a number picks one of four congruent parts of the triangle, 0 the middle
// one and 1, 2, 3 those at the corners. The van der Corput sequence gives their triangular one, and a stratified sample
// of the interval gives one of the triangle.
#pragma once

#include <vector>

#include "sequences/triangles/triangle.hpp"

namespace cbs {

/// The centres of the parts that 32 digits pick.
std::vector<Planar> subdivision_points(const Coordinate& interval, u64 first, u64 count);

}  // namespace cbs
