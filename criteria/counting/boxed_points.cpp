#include "criteria/counting/boxed_points.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/counting/histogram_simd.hpp"
#include "support/machine/aligned.hpp"

namespace cbs {
namespace {

constexpr size_t kSortedRun = 1024;

/// Calls visit(i, keys[i]). A batch of keys is read before any is used, since a load may wait for the stores before it.
template <class Visit>
void for_each_key(std::span<const u32> keys, Visit visit) {
  constexpr size_t kBatch = 8;
  size_t i = 0;
  for (; i + kBatch <= keys.size(); i += kBatch) {
    std::array<u32, kBatch> batch;  // NOLINT(*-member-init): written before it is read
#pragma GCC unroll 8
    for (size_t k = 0; k < kBatch; ++k) {
      batch[k] = keys[i + k];
      asm volatile("" : "+r"(batch[k]));
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < kBatch; ++k) visit(i + k, batch[k]);
  }
  for (; i < keys.size(); ++i) visit(i, keys[i]);
}

}  // namespace

BoxedPoints::BoxedPoints(std::span<const u32* const> columns, u64 points, bool sorted)
    : columns_{columns[0], columns[1], columns.back()},
      order_(columns.size()),
      points_(static_cast<u32>(points)),
      bits_(sorted ? kBoxBits / order_ : 0) {
  starts_[1] = points_;
  if (sorted) sort();
}

void BoxedPoints::sort() {
  thread_local std::array<Aligned<u32>, 3> buffers;
  std::array<u32, kSortedRun> keys{};
  const auto for_each_run = [&](auto visit) {
    for (size_t first = 0; first < points_; first += kSortedRun) {
      const std::span run = std::span(keys).first(std::min<size_t>(kSortedRun, points_ - first));
      std::ranges::fill(run, 0);
      for (const u32* column : std::span(columns_).first(order_)) {
        for (size_t i = 0, bits = bits_; i < run.size(); ++i)
          run[i] = run[i] << bits | column[first + i] >> (32 - bits);
      }
      visit(first, run);
    }
  };
  auto next = starts_ = {};
  for_each_run([&](size_t, std::span<u32> run) { for_each_key(run, [&](size_t, u32 box) { ++next[box]; }); });
  std::exclusive_scan(next.begin(), next.end(), starts_.begin(), 0U);
  next = starts_;
  for_each_run([&](size_t first, std::span<u32> run) {
    for_each_key(run, [&](size_t i, u32 box) { run[i] = next[box]++; });
    for (size_t j = 0; j < order_; ++j) {
      for_each_key(run, [to = scratch(buffers[j], points_), from = columns_[j] + first](size_t i, u32 place) {
        // A store that misses the cache holds up all that follow.
        __builtin_prefetch(to + place + kVectorBytes / sizeof(u32));
        to[place] = from[i];
      });
    }
  });
  for (size_t j = 0; j < order_; ++j) columns_[j] = buffers[j].data();
}

bool BoxedPoints::count(const Shape& root, size_t finest, size_t coarsest, std::vector<Tally>& out) const {
  // The bits of a box's number that no fold takes away.
  Shape common{};
  size_t mask = 0;
  for (size_t j = 0, folds = level_of(root) - coarsest; j < order_; ++j) {
    common[j] = static_cast<u8>(std::min(bits_, root[j] - std::min<size_t>(root[j], folds)));
    mask = mask << bits_ | ((size_t{1} << common[j]) - 1) << (bits_ - common[j]);
  }
  const size_t boxes = size_t{1} << (bits_ * order_);
  std::vector<std::pair<u32, u32>> runs;
  out.clear();
  for (size_t part = 0; part < boxes; ++part) {
    if ((part & mask) != part) continue;
    runs.clear();
    for (size_t box = part; box < boxes; ++box) {
      if ((box & mask) == part) runs.emplace_back(starts_[box], starts_[box + 1]);
    }
    if (!count_below(std::span(columns_).first(order_), root, finest, coarsest, {common, runs}, out)) return false;
  }
  return true;
}

}  // namespace cbs
