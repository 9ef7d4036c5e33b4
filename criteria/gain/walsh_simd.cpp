#include "criteria/gain/walsh_simd.hpp"

#include <array>
#include <cstring>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/gain/walsh_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using WalshWords = hn::CappedTag<u32, kWalshLanes>;

/// `kCount` functions at a time, each with its sum in a register.
template <size_t kCount>
HWY_NOINLINE void count_differences(const u32* HWY_RESTRICT group, const u32* HWY_RESTRICT functions, size_t all,
                                    const WordLayout& layout, u32* HWY_RESTRICT out) {
  const WalshWords d;
  const size_t words = layout.words();
  for (size_t lane = 0; lane < kWalshLanes; lane += Lanes(d)) {
    hn::Vec<WalshWords> sums[kCount];  // NOLINT(*-avoid-c-arrays): std::array would drop the vector attributes
    for (auto& sum : sums) sum = Zero(d);
    size_t word = 0;
    for (size_t s = 0; s < layout.ends.size(); ++s) {
      for (const size_t end = layout.ends[s]; word < end; ++word) {
        const auto settled = Load(d, group + word * kWalshLanes + lane);
#pragma GCC unroll 16
        for (size_t f = 0; f < kCount; ++f) {
          sums[f] = Add(sums[f], PopulationCount(Xor(settled, Set(d, functions[f * words + word]))));
        }
      }
#pragma GCC unroll 16
      for (size_t f = 0; f < kCount; ++f) Store(sums[f], d, out + (s * all + f) * kWalshLanes + lane);
    }
  }
}

}  // namespace

void walsh_functions_simd(const u32* column, size_t bits, const WordLayout& layout, u32* HWY_RESTRICT out) {
  const WalshWords d;
  const size_t words = layout.words();
  for (size_t bit = 0; bit < bits; ++bit) {
    const size_t earlier = (size_t{1} << bit) - 1;
    u32* plane = out + earlier * words;
    const auto selector = Set(d, u32{1} << (31 - bit));
    for (size_t word = 0; word < words; ++word) {
      u32 packed = 0;
      for (size_t i = 0; i < 32; i += Lanes(d)) {
        std::array<u8, 8> bytes{};
        StoreMaskBits(d, TestBit(Load(d, column + size_t{layout.source[word]} * 32 + i), selector), bytes.data());
        packed |= (u32{bytes[0]} | u32{bytes[1]} << 8) << i;
      }
      plane[word] = packed & layout.mask[word];
    }
    for (size_t f = 0; f < earlier; ++f) {
      for (size_t word = 0; word < words; ++word) plane[(f + 1) * words + word] = plane[word] ^ out[f * words + word];
    }
  }
}

void walsh_differences_simd(const u32* group, const u32* functions, size_t bits, const WordLayout& layout, u32* out) {
  const size_t all = (size_t{1} << bits) - 1;
  if (bits == 1) return count_differences<1>(group, functions, all, layout, out);
  if (bits == 2) return count_differences<3>(group, functions, all, layout, out);
  if (bits == 3) return count_differences<7>(group, functions, all, layout, out);
  count_differences<15>(group, functions, all, layout, out);
  for (size_t f = 15; f < all; f += 16) {
    count_differences<16>(group, functions + f * layout.words(), all, layout, out + f * kWalshLanes);
  }
}

double weighted_energy_simd(const u32* differences, std::span<const double> weights, const double* lane_weights,
                            std::span<const u64> sizes) {
  const hn::CappedTag<double, kWalshLanes / 2> d;
  const hn::Rebind<std::int32_t, decltype(d)> counts;
  const size_t functions = weights.size() / sizes.size();
  auto total = Zero(d);
  for (size_t lane = 0; lane < kWalshLanes; lane += Lanes(d)) {
    const auto* source = reinterpret_cast<const std::int32_t*>(differences) + lane;
    for (size_t s = 0; s < sizes.size(); ++s) {
      const auto n = Set(d, static_cast<double>(sizes[s]));
      auto sum = Zero(d);
      for (size_t f = s * functions; f < (s + 1) * functions; ++f) {
        const auto coefficient = NegMulAdd(Set(d, 2), PromoteTo(d, Load(counts, source + f * kWalshLanes)), n);
        sum = MulAdd(Mul(coefficient, coefficient), Set(d, weights[f]), sum);
      }
      total = MulAdd(sum, LoadU(d, lane_weights + lane), total);
    }
  }
  return GetLane(SumOfLanes(d, total));
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(walsh_functions_simd);
HWY_EXPORT(walsh_differences_simd);
HWY_EXPORT(weighted_energy_simd);

WordLayout::WordLayout(std::vector<u64> point_counts) : sizes(std::move(point_counts)) {
  u64 point = 0;
  for (const u64 size : sizes) {
    while (point < size) {
      const u64 next = std::min(size, point / 32 * 32 + 32);
      source.push_back(static_cast<u32>(point / 32));
      mask.push_back(static_cast<u32>(((u64{1} << (next - point)) - 1) << point % 32));
      point = next;
    }
    ends.push_back(source.size());
  }
}

void walsh_functions(const u32* column, size_t bits, const WordLayout& layout, Aligned<u32>& out) {
  HWY_DYNAMIC_DISPATCH(walsh_functions_simd)(column, bits, layout, scratch(out, layout.words() << bits));
}

void walsh_differences(const u32* group, const u32* functions, size_t bits, const WordLayout& layout,
                       u32* differences) {
  HWY_DYNAMIC_DISPATCH(walsh_differences_simd)(group, functions, bits, layout, differences);
}

double weighted_energy(const u32* differences, std::span<const double> weights, const double* lane_weights,
                       std::span<const u64> sizes) {
  return HWY_DYNAMIC_DISPATCH(weighted_energy_simd)(differences, weights, lane_weights, sizes);
}

}  // namespace cbs
#endif
