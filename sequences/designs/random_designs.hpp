// Random designs whose points each lie uniformly in a cell that the design picks. Owen's notes on Monte Carlo sampling
// describe them all.
#pragma once

#include "sequences/point_set.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

/// Point i lies in cell `cell(i)` of `parts`.
template <class Cell>
CoordinatePtr jittered_coordinate(u32 base, u64 parts, RandomKey key, Cell cell) {
  const u64 width = ~u64{0} / parts;
  return formula_coordinate(base, u128{parts} * width, [=](u64 i) { return cell(i) * width + key[i].below(width); });
}

PointSet monte_carlo_points(size_t dimensions, RandomKey key);

/// One point in each of n = m^s congruent boxes.
PointSet jittered_points(size_t dimensions, u64 n, RandomKey key);

/// One point in each of the n slices of every coordinate. McKay, Beckman and Conover (1979).
PointSet latin_hypercube_points(size_t dimensions, u64 n, RandomKey key);

/// One point in each of the p by p squares of every pair of coordinates, for n = p^2 and s <= p + 1: Bose's orthogonal
/// array, with each column's levels permuted. Owen (1992).
PointSet orthogonal_array_points(size_t dimensions, u64 n, RandomKey key);

}  // namespace cbs
