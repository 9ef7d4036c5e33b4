// Sums of floor((a i + b) / m), by Euclid's algorithm in O(log m) steps. They count a plane lattice's points in a box.
#pragma once

#include <span>

#include "support/numbers/integers.hpp"

namespace cbs {

/// For each lane, the sum over i below its count, less a number that depends on the count alone: the sums themselves
/// would not fit a double. The lanes share a < m <= 2^31, and so Euclid's steps. Counts are at most m, and offsets are
/// whole numbers from 0 to 2m. Both are spoilt.
void floor_sums(u64 a, u64 m, std::span<double> counts, double* __restrict offsets, double* __restrict sums);

}  // namespace cbs
