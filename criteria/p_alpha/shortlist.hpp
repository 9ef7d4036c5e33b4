// From rounded sums for every generator to the few that could be the best.
#pragma once

#include <span>
#include <vector>

#include "criteria/p_alpha/all_sums.hpp"
#include "support/exact.hpp"

namespace cbs {

/// At one size, a generator's value is constant + slope * sum.
struct SizeTerm {
  Rational constant;
  Rational slope;
};

/// The candidates that the errors of `sums` leave in the running, where the value is the largest of the terms, or else
/// their sum. Of candidates that surely tie, only the smallest is kept.
std::vector<u64> shortlist(std::span<const u64> candidates, const LatticeBlocks& blocks,
                           std::span<const AllSums::AtSize> sums, std::span<const SizeTerm> terms, bool largest);

}  // namespace cbs
