// M_2(k) for many k at once, from a few fine histograms.
#pragma once

#include <span>
#include <vector>

#include "criteria/counting/histogram_plan.hpp"

namespace cbs {

/// Sets out[s * plan.shapes.size() + i].pairs to M_2 of shape i over the first sizes[s] points.
/// A column holds each point's leading 32 bits, aligned and padded. Sizes increase.
void count_by_histograms(const HistogramPlan& plan, std::span<const u32* const> columns, std::span<const u64> sizes,
                         std::span<Tally> out);

/// M_2 of one shape.
u64 count_shape(std::span<const u32* const> columns, const Shape& k, u64 points);

/// Appends M_2 of the coarser shapes that `root` folds down to, as far as the level `coarsest`, which is at least 6. It
/// counts in bytes, which stay in the cache, and so fails if a cell has more than 255 points.
bool count_below(std::span<const u32* const> columns, const Shape& root, size_t coarsest, u64 points,
                 std::vector<Tally>& out);

}  // namespace cbs
