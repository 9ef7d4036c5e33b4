// The variance of a net's pair and triple terms, from the light vectors of its dual.
//
// A dual vector is a mask of rows in each coordinate of a projection, whose rows add up to zero over the first m
// columns. Its level in a coordinate is the place of the last row taken there, from 1. In d coordinates whose levels
// add up to T, it adds (1 - R)^d (R/2)^(T - d) to the variance at 2^m points. The lightest few hundred carry nearly all
// of that sum.
#pragma once

#include <array>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kMostDualColumns = 32;
/// Smooth terms, and terms with jumps.
inline constexpr std::array kDualDecays{0.25, 0.5};
/// Of a pair or a triple.
inline constexpr size_t kMostLevels = 3 * kMostDualColumns;

/// By order less 2, and then by R.
using TermValues = std::array<std::array<double, kDualDecays.size()>, 2>;

struct DualSettings {
  /// The sizes are 2^m for these m and all between.
  size_t first_size = 0;
  size_t last_size = 0;
  /// About how many light vectors of each order a coordinate has at each size.
  double vectors = 0;
  /// Later coordinates have no triple terms.
  size_t triple_dimensions = 0;
  /// The weights of the pair terms and of the triple terms, by R.
  TermValues shares{};

  bool has_triples(size_t j) const { return j >= 2 && j < triple_dimensions && shares[1][0] + shares[1][1] > 0; }
};

/// By order less 2, and by total level: how many light vectors end in one coordinate.
using LevelCounts = std::array<std::array<u64, kMostLevels + 1>, 2>;

/// Which vectors are light for coordinate j at 2^m points, and what they are worth.
class LightModel {
 public:
  LightModel(const DualSettings& settings, size_t j, size_t m);

  /// A light vector's levels are each below m, and add up to this at the most. 0 if the order has no terms.
  size_t limit(size_t order) const { return terms_[order - 2].limit; }
  /// The variance that the coordinate's terms of one order add, with the heavier vectors at their mean for random
  /// matrices.
  double variance(const LevelCounts& counts, size_t order, size_t decay) const;
  /// The weighted mean of those four variances, each over its yardstick: its mean for random matrices if the levels
  /// that have less than one vector on average had none.
  double value(const LevelCounts& counts) const;
  /// What the search counts for one vector: what it adds to that value, and a guess at what it will cost later sizes.
  double cost(const LevelCounts& counts) const;
  double cost(size_t order, size_t level) const { return terms_[order - 2].costs[level]; }

 private:
  struct Terms {
    size_t limit = 0;
    std::array<double, kDualDecays.size()> heavy{};
    /// What multiplies each variance in the value.
    std::array<double, kDualDecays.size()> factors{};
    std::array<double, kMostLevels + 1> costs{};
  };

  std::array<Terms, 2> terms_;
};

}  // namespace cbs
