// Kronecker sequences: the multiples of an irrational vector, modulo 1.
#pragma once

#include "sequences/point_set.hpp"

namespace cbs {

/// The fractional parts of i sqrt(p_j), with p_j the j-th prime: Richtmyer's Kronecker sequence.
PointSet kronecker_points(size_t dimensions);

}  // namespace cbs
