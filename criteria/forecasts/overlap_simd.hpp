// The sums of a forecast (see criteria/forecasts/lag_forecast.hpp), for many candidates at once, in 16-bit fixed point.
#pragma once

#include <array>
#include <span>

#include "support/machine/aligned.hpp"

namespace cbs {

inline constexpr size_t kOverlapLanes = 64;

/// Holds a 16-bit number twice, since a 32-bit broadcast is a plain load.
constexpr u32 doubled(u32 half) { return (half & 0xffff) * 0x10001; }

struct Lag {
  u32 index;
  u32 doubled_weight;
};

/// start + the sum of weight * max(0, side - |phase|), where a phase is a lag's displacement times a lane's step.
struct OverlapSum {
  std::span<const Lag> lags;
  u16 start;
  u16 side;
};

/// By lag, the two halves of a 32-bit number, each doubled. `high` is empty if it is all zero.
struct Displacements {
  std::span<const u32> low;
  std::span<const u32> high;
};

struct Overlaps {
  alignas(kVectorBytes) std::array<u16, kOverlapLanes> largest;
  alignas(kVectorBytes) std::array<u16, kOverlapLanes> index;
};

/// For each step, a fraction of 2^48: the largest of the sums, and its index.
Overlaps largest_overlaps(std::span<const OverlapSum> sums, const Displacements& displacements,
                          std::span<const u64> steps);

}  // namespace cbs
