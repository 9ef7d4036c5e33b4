// The criterion `p-alpha`: the squared worst-case error of a lattice rule in a weighted Korobov space,
//
//   P = sum over non-empty u of gamma_u (1/n) sum_k prod_{j in u} w({k z_j / n}),
//   w(x) = -(-4 pi^2)^(alpha/2) B_alpha(x) / alpha!,   gamma_u = Gamma_|u| prod_{j in u} gamma_j.
//
// A coordinate's value is P of the coordinates up to it.
#pragma once

#include <vector>

#include "criteria/weights/projection_weights.hpp"
#include "sequences/point_set.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

struct PAlphaSettings : ProjectionWeights {
  std::vector<u64> sizes;
  size_t alpha = 2;

  /// Several sizes give the largest normalized merit, rather than the sum of the merits.
  bool normalized = false;

  u64 modulus() const { return sizes.back(); }

  Rational combine(const Rational& so_far, const Rational& next) const {
    return normalized ? std::max(so_far, next) : so_far + next;
  }
};

/// Refuses any coordinate but that of a lattice whose first points make a lattice of this size.
u64 lattice_generator(const Coordinate& coordinate, u64 size);

/// Those of the coordinates below `end`.
std::vector<u64> leading_generators(const PointSet& points, size_t end, u64 size);

/// Whether a size takes only part of a lattice in natural order, which is no lattice.
bool cuts_natural_order(const PointSet& points, const PAlphaSettings& settings);

/// Refuses an alpha, or weights, that cannot be served.
void require_p_alpha(const PAlphaSettings& settings);

}  // namespace cbs
