// The tent map 1 - |2x - 1|, or baker's transformation. It keeps points uniform, and makes any integrand periodic,
// which a shifted lattice rewards with a higher rate. Hickernell (2002).
#pragma once

#include "sequences/point_set.hpp"

namespace cbs {

inline PointSet tent_mapped(const PointSet& points) {
  return make_point_set(points.dimensions(), points.size, [&](size_t j) {
    const CoordinatePtr& source = points.coordinates[j];
    // The image of 1/2 must stay below 1, so the fractions are made as fine as they can be.
    u128 whole = source->denominator();
    while (2 * whole <= kTwoTo64) whole *= 2;
    return mapped_coordinate(source, source->base(), whole, [last = static_cast<u64>(whole - 1)](u64 x) {
      const u64 rest = last - x;
      const u64 falling = 2 * rest + (2 * rest + 1 < last ? 2 : last - 2 * rest);
      return x <= rest ? 2 * x : falling;
    });
  });
}

}  // namespace cbs
