// Histograms in a small base other than 2. A point is held as the centre of its finest cell, in 32-bit fixed point, so
// that a coarser cell is one product, and no division.
#pragma once

#include <functional>
#include <span>

#include "criteria/shape.hpp"

namespace cbs {

/// 32 bits keep the centres of this many cells clear of every boundary.
inline constexpr u64 kMostSmallBaseCells = u64{1} << 28;

/// Whether one histogram per shape suits: the shapes must be neither too many nor mostly empty.
bool suits_small_base(u32 base, size_t order, const ShapeRange& range, u64 points);

/// Turns numbers of cells, of `parts` in all, into their centres.
void cells_to_centres(std::span<u32> cells, u64 parts);

/// Calls report(s, M_b(k)) for the first sizes[s] points. Sizes increase.
void count_in_small_base(std::span<const u32* const> columns, u32 base, const Shape& k, std::span<const u64> sizes,
                         const std::function<void(size_t, u64)>& report);

}  // namespace cbs
