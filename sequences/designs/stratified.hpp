// Stratified sampling of the unit interval, with the distribution of a nested scramble of the van der Corput sequence:
// at every n and every level, the cells' counts differ by at most one. Dong, Hintz, Hofert and Lemieux, section 4.
#pragma once

#include "sequences/point_set.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

/// In O(n) time. More points with the same key keep the earlier ones.
PointSet stratified_points(u32 base, u64 n, RandomKey key);

}  // namespace cbs
