// The largest C_2(k) of a pair or a triple, with most shapes bounded and not counted.
//
// Halving cells can only part pairs, so M(k + e_j) <= M(k). Joining two cells at most doubles the sum of their squared
// counts, so M(k - e_j) + n <= 2 (M(k) + n). A coarser shape's C_2 is seldom far above 1, and the worst shape's is
// mostly 2 or more. So one histogram, folded down a few levels, shows that a dozen or more of the finest shapes are not
// the worst.
#pragma once

#include <optional>
#include <span>

#include "criteria/shape.hpp"

namespace cbs {

/// Whether it serves the shapes of one order up to this level.
bool suits_bounded_count(size_t order, size_t depth, u64 points);

/// The first shape with the largest C_2, if that may reach `known`; otherwise any shape. None if a fine cell has more
/// points than a byte holds. A column holds each point's leading 32 bits.
std::optional<Tally> bounded_count(std::span<const u32* const> columns, size_t depth, u64 points, double known);

}  // namespace cbs
