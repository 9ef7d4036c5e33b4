// What the ranks of a base-2 digital net's matrices say, without its points.
#pragma once

#include "criteria/variance/spectrum.hpp"

namespace cbs {

/// The t of two coordinates at 2^m points: m less the most rows, from the top of each, that are always independent.
size_t pair_t_value(const BinaryRows& first, const BinaryRows& second, size_t m);

/// The largest t of any pair, up to 2^26 points in time that is linear in the number of coordinates.
size_t worst_pair_t_value(std::span<const BinaryRows> coordinates, size_t m);

/// How many leading coordinates have Sobol's Property A, as have all fewer: each run of 2^d points puts one in every
/// orthant. It stops at the number of columns, which is 64 at the most.
size_t property_a_dimensions(const PointSet& net);

/// Refuses any but a base-2 digital net of 2^m points or more.
std::vector<BinaryRows> rows_of_net(const PointSet& net, size_t m);

}  // namespace cbs
