// Lattices turned by 3 pi / 8, whose tangent is badly approximable, and cut to the triangle. Basu and Owen (2015) give
// the fixed one; Dong, Hintz, Hofert and Lemieux give the extensible ones.
//
// A uniform shift leaves a random number of points inside, and forcing that number to n would bias the estimate. So the
// shift is drawn by placing one lattice point uniformly in the triangle, which makes every point uniform.
#pragma once

#include <optional>
#include <vector>

#include "sequences/triangles/triangle.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

/// Exactly n points; with a key, randomly shifted.
std::vector<Planar> rotated_lattice_points(u64 n, std::optional<RandomKey> key);

/// The extensible rank-2 lattice on the square: its first b^(2k) points are the grid of side b^k.
PointSet extensible_grid(u32 base);

/// The first n points of a sequence on the square that fall inside. With a key, from a random place in its period.
std::vector<Planar> rotated_sequence_points(const PointSet& square, u64 n, std::optional<RandomKey> key);

}  // namespace cbs
