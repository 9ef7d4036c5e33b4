// Lower bounds on M_2(k) for 64 candidates at once, for shapes that take only a few bits from the candidate.
//
// The earlier coordinates put each point in the same coarse cell whatever the candidate. So a table has one row per
// coarse cell and one byte lane per candidate, and a point adds one vector to its row. A byte holds two four-bit
// counters. When one overflows it loses at least 120 pairs and its neighbour gains at most 15, so the result can only
// fall short, which is all that rejecting a candidate needs.
#pragma once

#include <array>
#include <span>

#include "support/machine/aligned.hpp"

namespace cbs {

inline constexpr size_t kSieveLanes = kVectorBytes;
inline constexpr size_t kSieveBits = 4;

struct SieveShape {
  /// Leading bits of up to two earlier coordinates; an unused one has 0 bits and any valid column.
  std::array<const u32*, 2> columns;
  std::array<u8, 2> bits;
  /// From 1 to kSieveBits.
  u8 candidate_bits;
};

class Sieve {
 public:
  void start(size_t points, size_t lanes);
  /// Lanes are loaded in order. `column` holds at least kSieveBits leading bits.
  void load(size_t lane, const u32* column);
  /// For each lane, at most the largest M_2 among the shapes.
  std::array<u64, kSieveLanes> largest_pairs(std::span<const SieveShape> shapes);

  struct Buffers {
    size_t points = 0;
    size_t lanes = 0;
    /// Four candidates to a word, one array of words after another.
    Aligned<u32> packed;
    /// The same bytes, point by point.
    Aligned<u32> rows;
    /// All zero between shapes.
    Aligned<u8> table;
  };

 private:
  Buffers buffers_;
};

}  // namespace cbs
