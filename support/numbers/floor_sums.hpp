// Sums of floor((a i + b) / m), by Euclid's algorithm in O(log m) steps. They count a plane lattice's points in a box.
#pragma once

#include <span>

#include "support/numbers/integers.hpp"

namespace cbs {

/// Up to here, doubles give every quotient exactly.
inline constexpr u64 kLargestFloorModulus = u64{1} << 25;

/// For each lane, the sum over i below its count, which is at most m. The lanes share a and m, and so Euclid's steps.
/// Offsets are whole numbers from 0 to 2m. Both they and the counts are spoilt.
void floor_sums(u64 a, u64 m, std::span<double> counts, double* __restrict offsets, double* __restrict sums);

}  // namespace cbs
