// Lower bounds on M_2(k) for a lattice, without its points. The difference of two points is a lattice vector d. Each
// of the 2^k_j boundaries of coordinate j parts exactly |d_j| of the n pairs with that difference, so at least
// n - sum_j 2^k_j |d_j| of them share a cell. Summed over the short vectors, that is about two thirds of the count.
#pragma once

#include "criteria/vectors/lattice_basis.hpp"

namespace cbs {

struct CrowdedShape {
  Shape k{};
  /// Of M_2(k), from the shortest vectors.
  double forecast = 0;
};

struct ShortVectorScan {
  /// At most the largest M_2(k) of the level.
  u64 sure_pairs = 0;
  CrowdedShape most_crowded;
};

/// Reduces the basis for each shape of a level in turn, scaled so that the cells are cubes.
ShortVectorScan scan_short_vectors(const LatticeProjection& lattice, size_t level);

}  // namespace cbs
