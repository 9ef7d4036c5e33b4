// M_2(k) for a lattice at its finest levels, where only a handful of difference vectors fit in a cell.
#pragma once

#include <optional>

#include "criteria/vectors/lattice_basis.hpp"

namespace cbs {

/// M_2(k), if pairs were parted by each coordinate independently. Infinite if there are too many short vectors.
double forecast_pairs(const LatticeProjection& lattice, const Shape& k);

/// M_2(k) itself, by counting each short vector's pairs in the period after which they repeat; none if there are so
/// many that a histogram is quicker.
std::optional<u64> pairs_by_vectors(const LatticeProjection& lattice, const Shape& k);

struct PairBounds {
  u64 lower = 0;
  u64 upper = ~u64{0};
};

/// On M_2(k), in O(log n) steps. They are mostly within a tenth of it for a crowded shape, and equal for two
/// coordinates. They say nothing where the vectors are too many. A rougher upper bound is enough if it is below `bar`.
PairBounds bounds_on_pairs(const LatticeProjection& lattice, const Shape& k, double bar = 0);

}  // namespace cbs
