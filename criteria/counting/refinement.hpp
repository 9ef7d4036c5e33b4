// M_b(k) in any bases and to any depth. Cells are split one digit at a time, and a point that is alone in its cell is
// dropped, since it adds no pair to any finer shape. Memory is O(n) per level however many cells there are.
#pragma once

#include <span>
#include <vector>

#include "criteria/counting/cells.hpp"
#include "criteria/shape.hpp"

namespace cbs {

/// Appends the tallies of the first `points` points. Shapes that are left out have no pairs, or lie past a column's
/// resolution when the range is unbounded.
void count_by_refinement(std::span<const Cells* const> columns, u64 points, const ShapeRange& range,
                         std::vector<Tally>& out);

}  // namespace cbs
