// The differences of a lattice's points in a projection, as a basis.
#pragma once

#include <array>

#include "criteria/shape.hpp"

namespace cbs {

/// The sum of two residues must fit an int32.
inline constexpr u64 kMostForShortVectors = u64{1} << 30;

/// A lattice's worst cells are nearly always among those of its finest levels.
inline constexpr size_t kFineLevels = 3;

/// Of two or three coordinates, whose first generator is 1. The others are coprime to n.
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

/// Reduced for the cells of a shape, and sorted by length. A plane lattice's third vector is (0, 0, n).
class ScaledBasis {
 public:
  ScaledBasis(const LatticeProjection& lattice, const Shape& k);

  /// Quick for a shape near the last one.
  void move_to(const Shape& k);
  const std::array<LatticeVector, 3>& vectors() const { return vectors_; }

 private:
  void reduce();

  size_t order_;
  /// The bits that one move may add before the vectors are shortened again.
  size_t longest_move_;
  std::array<size_t, 3> k_{};
  std::array<LatticeVector, 3> vectors_;
};

}  // namespace cbs
