#include "criteria/forecasts/overlap_simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/forecasts/overlap_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using Halves = hn::CappedTag<u16, kVectorBytes / 2>;
using HalfLanes = std::array<u16, kOverlapLanes>;

/// The 48 bits of each lane's step. The last 16 matter only to a displacement of more than 16 bits.
struct Steps {
  alignas(kVectorBytes) HalfLanes high{};
  alignas(kVectorBytes) HalfLanes low{};
  alignas(kVectorBytes) HalfLanes lowest{};
};

HWY_INLINE hn::Vec<Halves> broadcast(u32 doubled_half) {
#if HWY_TARGET == HWY_SCALAR
  return Set(Halves(), static_cast<u16>(doubled_half));
#else
  return BitCast(Halves(), Set(hn::Repartition<u32, Halves>(), doubled_half));
#endif
}

/// `kVectors` vectors of lanes at a time, from `first`.
template <bool kWide, size_t kVectors>
HWY_INLINE void sum_lanes(std::span<const OverlapSum> sums, const Displacements& displacements, const Steps& steps,
                          size_t first, Overlaps& out) {
  const auto& [high, low, lowest] = steps;
  const Halves d;
  const hn::RebindToSigned<Halves> signs;
  const u32* HWY_RESTRICT low_halves = displacements.low.data();
  for (size_t s = 0; s < sums.size(); ++s) {
    const auto side = Set(d, sums[s].side);
    hn::Vec<Halves> totals[kVectors];  // NOLINT(*-avoid-c-arrays): std::array would drop the vector attributes
    for (auto& total : totals) total = Set(d, sums[s].start);
    for (const Lag lag : sums[s].lags) {
      const auto displacement = broadcast(low_halves[lag.index]);
      for (size_t v = 0, lane = first; v < kVectors; ++v, lane += Lanes(d)) {
        // Bits 32 to 47 of the product, which wraps around as a phase does.
        auto phase = Add(Mul(displacement, Load(d, &high[lane])), MulHigh(displacement, Load(d, &low[lane])));
        if constexpr (kWide) {
          const auto upper = broadcast(displacements.high[lag.index]);
          phase = Add(phase, Add(Mul(upper, Load(d, &low[lane])), MulHigh(upper, Load(d, &lowest[lane]))));
        }
        const auto overlap = SaturatedSub(side, BitCast(d, Abs(BitCast(signs, phase))));
        totals[v] = SaturatedAdd(totals[v], MulHigh(overlap, broadcast(lag.doubled_weight)));
      }
    }
    for (size_t v = 0, lane = first; v < kVectors; ++v, lane += Lanes(d)) {
      const auto largest = Max(totals[v], Load(d, &out.largest[lane]));
      Store(IfThenElse(Eq(largest, totals[v]), Set(d, static_cast<u16>(s)), Load(d, &out.index[lane])), d,
            &out.index[lane]);
      Store(largest, d, &out.largest[lane]);
    }
  }
}

}  // namespace

void overlap_simd(std::span<const OverlapSum> sums, const Displacements& displacements, std::span<const u64> steps,
                  Overlaps& out) {
  Steps parts;
  for (size_t lane = 0; lane < steps.size(); ++lane) {
    parts.high[lane] = static_cast<u16>(steps[lane] >> 32);
    parts.low[lane] = static_cast<u16>(steps[lane] >> 16);
    parts.lowest[lane] = static_cast<u16>(steps[lane]);
  }
  const size_t lanes = Lanes(Halves());
  for (size_t first = 0; first < steps.size(); first += 2 * lanes) {
    if (!displacements.high.empty()) {
      sum_lanes<true, 2>(sums, displacements, parts, first, out);
    } else if (first + lanes < steps.size()) {
      sum_lanes<false, 2>(sums, displacements, parts, first, out);
    } else {
      sum_lanes<false, 1>(sums, displacements, parts, first, out);
    }
  }
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(overlap_simd);

Overlaps largest_overlaps(std::span<const OverlapSum> sums, const Displacements& displacements,
                          std::span<const u64> steps) {
  Overlaps out{};
  HWY_DYNAMIC_DISPATCH(overlap_simd)(sums, displacements, steps, out);
  return out;
}

}  // namespace cbs
#endif
