// Points in a file have been rounded, which can move them across the edge of a cell.
#pragma once

#include "sequences/point_set.hpp"

namespace cbs {

/// How many values of points [first, first + count) lie beside a multiple of 1 / parts, and so near that rounding may
/// have decided their side. The values' own digits show how they were rounded: as text, or to 32 bits.
u64 values_in_doubt(const PointSet& points, u64 first, u64 count, u64 parts);

}  // namespace cbs
