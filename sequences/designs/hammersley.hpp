// Hammersley sets.
#pragma once

#include "sequences/families/halton.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {

/// i/n, then the Halton coordinates. Hammersley (1960).
inline PointSet hammersley_points(size_t dimensions, u64 n) {
  return make_point_set(dimensions, n, [&](size_t j) {
    return j == 0 ? formula_coordinate(2, n, [](u64 i) { return i; }) : halton_coordinate(nth_prime(j - 1), 1);
  });
}

}  // namespace cbs
