// Kronecker sequences: the multiples of an irrational vector, modulo 1.
#pragma once

#include <string_view>

#include "sequences/point_set.hpp"

namespace cbs {

/// The fractional parts of i sqrt(p_j), with p_j the j-th prime: Richtmyer's Kronecker sequence.
PointSet kronecker_points(size_t dimensions);

/// The steps are 1/g, 1/g^2, ..., where g^(s+1) = g + 1. In one dimension g is the golden ratio.
PointSet golden_kronecker_points(size_t dimensions);

/// With steps of one's own, each a decimal or a formula such as sqrt(2).
PointSet kronecker_points(std::span<const std::string_view> steps);

}  // namespace cbs
