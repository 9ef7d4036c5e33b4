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

/// The same for a sum of terms, where n is no prime power. It goes on to more bits while more than `few` remain.
std::vector<u64> shortlist_by_units(UnitSums& sums, std::vector<u64> generators, std::span<const WeightedMerits> merits,
                                    size_t few, size_t threads);

/// The generator with the lowest bound, and those whose bounds do not pass what limit(that generator) gives.
std::vector<u64> close_to_leader(std::span<const u64> generators, std::span<const double> bounds,
                                 const std::function<double(u64)>& limit);

}  // namespace cbs
