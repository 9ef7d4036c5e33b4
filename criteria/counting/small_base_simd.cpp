#include "criteria/counting/small_base_simd.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/counting/small_base_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Plain loops, which the compiler vectorizes for each target.
HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {

void centres_simd(std::span<u32> cells, u64 parts) {
  const u64 half_width = (u64{1} << 63) / parts;
  for (u32& cell : cells) cell = static_cast<u32>((2 * u64{cell} + 1) * half_width >> 32);
}

void small_base_simd(std::span<const u32* const> columns, u32 base, const Shape& k, std::span<const u64> sizes,
                     const std::function<void(size_t, u64)>& report) {
  constexpr size_t kBlock = 1024;
  thread_local std::vector<u32> buffer;
  buffer.assign(static_cast<size_t>(power(base, level_of(k))), 0);
  u32* counts = buffer.data();
  std::array<u32, kBlock> index;  // NOLINT(*-member-init): written before it is read
  u64 pairs = 0;
  for (size_t s = 0, begin = 0; s < sizes.size(); report(s++, 2 * pairs)) {
    while (begin < sizes[s]) {
      const size_t count = std::min(kBlock, sizes[s] - begin);
      std::fill_n(index.begin(), count, 0);
      for (size_t j = 0; j < columns.size(); ++j) {
        if (k[j] == 0) continue;
        const auto parts = static_cast<u32>(power(base, k[j]));
        const u32* column = columns[j] + begin;
        for (size_t i = 0; i < count; ++i) index[i] = index[i] * parts + static_cast<u32>(u64{column[i]} * parts >> 32);
      }
      for (size_t i = 0; i < count; ++i) pairs += counts[index[i]]++;
      begin += count;
    }
  }
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(centres_simd);
HWY_EXPORT(small_base_simd);

bool suits_small_base(u32 base, size_t order, const ShapeRange& range, u64 points) {
  const size_t top = std::min(range.depth, order * range.most);
  return top <= floor_log(base, std::clamp<u64>(8 * points, 4096, kMostSmallBaseCells)) &&
         choices(top + (range.least == 0 ? order : 0), order) <= 500;
}

void cells_to_centres(std::span<u32> cells, u64 parts) { HWY_DYNAMIC_DISPATCH(centres_simd)(cells, parts); }

void count_in_small_base(std::span<const u32* const> columns, u32 base, const Shape& k, std::span<const u64> sizes,
                         const std::function<void(size_t, u64)>& report) {
  HWY_DYNAMIC_DISPATCH(small_base_simd)(columns, base, k, sizes, report);
}

}  // namespace cbs
#endif
