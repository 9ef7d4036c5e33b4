#pragma once

#include <span>
#include <vector>

#include "criteria/exact.hpp"
#include "criteria/lattice/all_sums.hpp"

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
