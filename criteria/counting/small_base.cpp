#include "criteria/counting/small_base.hpp"

#include <algorithm>

namespace cbs {

bool suits_small_base(u32 base, size_t order, const ShapeRange& range, u64 points) {
  const size_t top = std::min(range.depth, order * range.most);
  return top <= floor_log(base, std::clamp<u64>(8 * points, 4096, kMostSmallBaseCells)) &&
         choices(top + (range.least == 0 ? order : 0), order) <= 500;
}

void cells_to_centres(std::span<u32> cells, u64 parts) {
  const float width = 0x1p24F / static_cast<float>(parts);
  for (u32& cell : cells)
    cell = static_cast<u32>(
               static_cast<std::int32_t>((static_cast<float>(static_cast<std::int32_t>(cell)) + 0.5F) * width))
           << 8;
}

void count_in_small_base(std::span<const u32* const> columns, u32 base, const Shape& k, std::span<const u64> sizes,
                         const std::function<void(size_t, u64)>& report) {
  constexpr size_t kBlock = 1024;
  thread_local std::vector<u32> buffer;
  buffer.assign(static_cast<size_t>(power(base, level_of(k))), 0);
  u32* counts = buffer.data();
  std::array<std::int32_t, kBlock> index;  // NOLINT(*-member-init): written before it is read
  u64 pairs = 0;
  for (size_t s = 0, begin = 0; s < sizes.size(); report(s++, 2 * pairs)) {
    while (begin < sizes[s]) {
      const size_t count = std::min(kBlock, sizes[s] - begin);
      std::fill_n(index.begin(), count, 0);
      for (size_t j = 0; j < columns.size(); ++j) {
        if (k[j] == 0) continue;
        const auto parts = static_cast<float>(static_cast<u64>(power(base, k[j])));
        const u32* column = columns[j] + begin;
        for (size_t i = 0; i < count; ++i) {
          const auto cell = static_cast<std::int32_t>(static_cast<float>(static_cast<std::int32_t>(column[i] >> 8)) *
                                                      (parts * 0x1p-24F));
          index[i] = static_cast<std::int32_t>(static_cast<float>(index[i]) * parts) + cell;
        }
      }
      for (size_t i = 0; i < count; ++i) pairs += counts[index[i]]++;
      begin += count;
    }
  }
}

}  // namespace cbs
