// From rounded sums for every generator to the few that could be the best.
#pragma once

#include <span>
#include <vector>

#include "criteria/methods/candidates.hpp"
#include "criteria/p_alpha/merit_tracker.hpp"

namespace cbs {

/// Fewer candidates than this cost less one by one than a transform does.
inline constexpr size_t kFewestForFft = 32;

/// A term for each of the tracker's sizes: its merit with the next generator, times a factor.
struct WeightedMerits {
  MeritTracker* tracker;
  std::vector<Rational> factors;
};

/// The candidates that the transforms leave in the running, where the value is the largest of the terms, or else their
/// sum. Of candidates that surely tie, only the smallest is kept. All ranks call it together, and get the same.
std::vector<u64> shortlist_by_fft(const Candidates& candidates, std::span<const WeightedMerits> merits, bool largest);

}  // namespace cbs
