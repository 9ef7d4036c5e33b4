// One coordinate's turn in the sum for P_alpha over a run of points, in 106 bits.
#pragma once

#include <array>
#include <span>

#include "support/numbers/double_double.hpp"
#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kStreamRun = 512;

struct StreamRun {
  std::array<double, kStreamRun> high;
  std::array<double, kStreamRun> low;
};

/// terms[i] = the polynomial, whose highest power comes first, at r (n - r) for each residue r. The rest become 0.
void stream_terms(std::span<const u64> residues, u64 n, std::span<const DoubleDouble> polynomial, StreamRun& terms);

/// Adds source * terms to target, which may be source, and returns the sum of what it added.
DoubleDouble stream_products(const StreamRun& source, const StreamRun& terms, StreamRun& target);

}  // namespace cbs
