// Elimination for many projections at once, which finds the few that have a light dual vector.
//
// The open coordinate has c columns, and its next is to be chosen. A *word* is a sum of other coordinates' rows: from
// bit 1 up, the open coordinate's rows that add up to it over those c columns, and in bit 0 its entry in the next
// column. So its width, less one, is its level in the open coordinate. If the words before it have different top bits,
// then min(x, x ^ word), for each in turn, leaves the least that x can become by adding them.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "criteria/profiles/light_model.hpp"

namespace cbs {

inline constexpr size_t kScreenLanes = 32;

/// Row a of each of kScreenLanes coordinates.
struct alignas(64) RowBlock {
  std::array<std::array<u32, kScreenLanes>, kMostDualColumns> rows;
};

/// The lanes of a block in which a vector of these last rows can be light.
struct ScreenHit {
  u32 lanes;
  u8 row;
  u8 other_row;
};

/// The words that are light with so many levels in the other coordinates are those below this.
constexpr u64 word_bound(size_t limit, size_t levels, size_t columns) {
  return u64{2} << std::min(limit - levels, columns);
}

/// Makes words of the first `count` rows, each reduced by those before it. Bit l of inverse[c] says whether the open
/// coordinate's row l is in the sum that has only column c.
void reduce_rows(const RowBlock& rows, size_t count, std::span<const u32> inverse, RowBlock& words);

/// Both append to `hits`, for vectors whose levels add up to `limit` at the most.
void screen_pairs(const RowBlock& words, size_t limit, size_t columns, std::vector<ScreenHit>& hits);
/// `other` has the words of one more coordinate.
void screen_triples(const RowBlock& words, std::span<const u32> other, size_t limit, size_t columns,
                    std::vector<ScreenHit>& hits);

struct WeighedWord {
  u32 word;
  float cost;
};

/// For each of a multiple of kScreenLanes words, the cost of the vectors with which it has an even number of bits in
/// common.
void weigh_kept(std::span<const WeighedWord> vectors, std::span<const u32> columns, std::span<float> costs);

}  // namespace cbs
