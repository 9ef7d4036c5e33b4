// Two ways to serve more dimensions than a point set has. Owen (1998).
#pragma once

#include "sequences/point_set.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

/// Adds the coordinates of `more` after those of `points`.
inline void append_coordinates(PointSet& points, const PointSet& more) {
  points.coordinates.insert(points.coordinates.end(), more.coordinates.begin(), more.coordinates.end());
  points.size = std::min(points.size, more.size);
}

/// Points first, ..., first + n - 1 in a random order, and at those same indices. A Latin supercube joins several.
inline PointSet shuffled(const PointSet& points, u64 first, u64 n, RandomKey key) {
  return make_point_set(points.dimensions(), first + n, [&](size_t j) {
    const CoordinatePtr& source = points.coordinates[j];
    return formula_coordinate(source->base(), source->denominator(), [=](u64 i) {
      return cell_at(*source, first + key.permute(i - first, n), source->denominator());
    });
  });
}

}  // namespace cbs
