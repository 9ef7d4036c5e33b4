// A shape is a vector k of digit counts, one for each coordinate of a projection.
#pragma once

#include <array>
#include <compare>
#include <numeric>

#include "criteria/scope.hpp"

namespace cbs {

using Shape = std::array<u8, kLargestOrder>;

inline size_t level_of(const Shape& k) { return std::accumulate(k.begin(), k.end(), size_t{0}); }

/// The shapes with least <= k_j <= most and |k| <= depth.
struct ShapeRange {
  size_t least = 1;
  size_t most = kAll;
  size_t depth = kAll;

  bool operator==(const ShapeRange&) const = default;
};

/// Calls visit(k) for every shape of a bounded range, in lexicographic order.
template <class Visit>
void for_each_shape(size_t order, const ShapeRange& range, Visit visit) {
  if (order * range.least > range.depth) return;
  Shape k{};
  std::fill_n(k.begin(), order, static_cast<u8>(range.least));
  size_t level = order * range.least;
  for (;;) {
    visit(k);
    size_t j = order;
    for (; j > 0 && (k[j - 1] >= range.most || level >= range.depth); --j) {
      level -= k[j - 1] - range.least;
      k[j - 1] = static_cast<u8>(range.least);
    }
    if (j == 0) return;
    ++k[j - 1];
    ++level;
  }
}

/// M_b(k), the ordered pairs of points that share a cell, and the number of cells, rounded.
struct Tally {
  Shape k;
  double cells;
  u64 pairs;
};

}  // namespace cbs
