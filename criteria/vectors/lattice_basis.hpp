// The differences of a lattice's points in a projection, as a basis.
#pragma once

#include <array>
#include <span>

#include "criteria/counting/shape.hpp"

namespace cbs {

/// Of two or three coordinates, whose first generator is 1.
struct LatticeProjection {
  u64 n;
  size_t order;
  std::array<u64, 3> generators;
};

/// Scaled so that a cell has the side n. Entries are whole numbers below 2^53, so sums of them are exact.
using LatticeVector = std::array<double, 3>;

inline double inner_product(const LatticeVector& a, const LatticeVector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// For the cells of shape k.
std::array<LatticeVector, 3> scaled_basis(const LatticeProjection& lattice, const Shape& k);

/// Shortens each vector by the others until none can be, and sorts them.
void reduce_basis(std::span<LatticeVector> basis);

}  // namespace cbs
