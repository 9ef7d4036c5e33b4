// The light dual vectors that the open coordinate's next column can keep or remove.
#pragma once

#include "criteria/dual/elimination_simd.hpp"
#include "sequences/point_set.hpp"

namespace cbs {

/// A unit upper-triangular matrix. Digit l of a column is in bit l, without the 1 on the diagonal.
using TriangularColumns = std::array<u32, kMostDualColumns>;

/// That of a base-2 net's coordinate, once any left scramble is undone. Refuses one that has no such form.
TriangularColumns triangular_columns(const Coordinate& coordinate, size_t columns);

struct LightVector {
  /// As in screen_kernel.hpp.
  u32 word;
  u8 order;
  /// In all its coordinates.
  u8 level;
  /// Where rows of the other coordinates are dependent, it stands for 2 to this power vectors.
  u8 doublings;

  bool survives(u32 column) const { return __builtin_parity(word & (column << 1 | 1)) == 0; }
};

/// Counts those that a column keeps.
LevelCounts survivors(std::span<const LightVector> vectors, u32 column);

/// The rows of the settled coordinates.
class DualBank {
 public:
  explicit DualBank(size_t columns) : columns_(columns) {}

  /// Keeps the work on a prefix that is settled already.
  void settle(std::span<const CoordinatePtr> coordinates);

  /// For the column after the `known` ones, in an order that does not depend on the threads.
  std::vector<LightVector> light_vectors(std::span<const u32> known, const LightModel& model, size_t threads) const;

 private:
  size_t columns_;
  std::vector<CoordinatePtr> settled_;
  std::vector<RowBlock> blocks_;
};

}  // namespace cbs
