// Lower bounds on M_2(k) for a lattice, without its points. The difference of two points is a lattice vector d. Each
// of the 2^k_j boundaries of coordinate j parts exactly |d_j| of the n pairs with that difference, so at least
// n - sum_j 2^k_j |d_j| of them share a cell. Summed over the short vectors, that is about two thirds of the count.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "criteria/vectors/lattice_basis.hpp"

namespace cbs {

/// How far a b is from a multiple of n, which is the nearest unless two are almost as near. It takes no integer
/// division, which would be most of a screening's time.
inline u64 distance_to_multiple(u64 a, u64 b, u64 n) {
  const auto product = static_cast<std::int64_t>(a * b);
  const auto modulus = static_cast<std::int64_t>(n);
  // NOLINTNEXTLINE(*-incorrect-roundings): it is not negative, either neighbour serves, and llround is a call
  const auto times = static_cast<std::int64_t>(static_cast<double>(product) / static_cast<double>(modulus) + 0.5);
  return static_cast<u64>(std::abs(product - times * modulus));
}

/// The ordered pairs whose difference is plus or minus point t, and which surely share a cell.
u64 sure_pairs(const LatticeProjection& lattice, u64 t, const Shape& k);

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
