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

/// Points that agree in so many leading bits of each coordinate, as runs of indices. No cell that is counted crosses
/// the edge of such a part, so its histograms are small and stay in the cache.
struct Part {
  Shape common_bits{};
  std::span<const std::pair<u32, u32>> runs;
};

/// M_2 of the shapes from level `finest` to `coarsest` that `root` folds down to, over one part of up to three columns.
/// It appends them to `out` if that is empty, and otherwise adds to their pairs. A part's coarsest histogram has at
/// least 64 cells. It counts in bytes, and so fails if a cell has more than 255 points.
bool count_below(std::span<const u32* const> columns, const Shape& root, size_t finest, size_t coarsest,
                 const Part& part, std::vector<Tally>& out);

}  // namespace cbs
