#include "criteria/counting/histogram_simd.hpp"

#include <algorithm>
#include <cstring>
#include <optional>

#include "support/machine/aligned.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/counting/histogram_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

template <class T>
using Widest = hn::CappedTag<T, kVectorBytes / sizeof(T)>;

/// Cell indices are made in blocks that stay in the first cache.
constexpr size_t kIndexBlock = 1024;
constexpr size_t kIndicesAtOnce = 16;
/// Longer columns do not stay in the second cache, so the next block is fetched while one is counted.
constexpr size_t kCachedPoints = 50000;

HWY_INLINE void cell_indices(std::span<const u32* const> columns, const Shape& k, const Shape& common, size_t begin,
                             size_t count, u32* HWY_RESTRICT out) {
  const Widest<u32> d;
  if (columns.size() <= 3) {
    // In one pass. Each column is shifted to its place, and then loses the bits that are another's.
    std::array<const u32*, 3> from{};
    std::array<int, 3> shifts{};
    std::array<u32, 3> masks{};
    for (size_t j = 3, place = 0; j-- > 0; place += k[j] - common[j]) {
      from[j] = columns[std::min(j, columns.size() - 1)] + begin;
      if (k[j] == common[j]) continue;
      shifts[j] = 32 - k[j] - static_cast<int>(place);
      masks[j] = ((u32{1} << (k[j] - common[j])) - 1) << place;
    }
    const auto bits = [&](size_t j, size_t i) {
      return And(hn::ShiftRightSame(Load(d, from[j] + i), shifts[j]), Set(d, masks[j]));
    };
    for (size_t i = 0; i < count; i += Lanes(d)) Store(Or(Or(bits(0, i), bits(1, i)), bits(2, i)), d, out + i);
    return;
  }
  bool first = true;
  for (size_t j = 0; j < columns.size(); ++j) {
    const int bits = k[j];
    if (bits == 0) continue;
    const u32* HWY_RESTRICT column = columns[j] + begin;
    for (size_t i = 0; i < count; i += Lanes(d)) {
      const auto cell = hn::ShiftRightSame(Load(d, column + i), 32 - bits);
      Store(first ? cell : Or(hn::ShiftLeftSame(Load(d, out + i), bits), cell), d, out + i);
    }
    first = false;
  }
  if (first) std::fill_n(out, count, 0);
}

template <class Count>
HWY_INLINE void scatter(std::span<const u32* const> columns, const Shape& k, size_t begin, size_t end,
                        Count* HWY_RESTRICT table, const Shape& common = {}) {
  alignas(kVectorBytes) std::array<u32, kIndexBlock> index;  // NOLINT(*-member-init): written before it is read
  const std::array ahead{columns.front(), columns[columns.size() / 2], columns.back()};
  const bool is_far = end > kCachedPoints;
  for (size_t block = begin / kVectorBytes * kVectorBytes; block < end; block += kIndexBlock) {
    const size_t count = std::min(kIndexBlock, end - block);
    cell_indices(columns, k, common, block, count, index.data());
    size_t i = begin > block ? begin - block : 0;
    // Where a load may not pass a store, as on most shared machines, each index would wait for the count before it.
    for (; i + kIndicesAtOnce <= count; i += kIndicesAtOnce) {
      if (is_far && block + kIndexBlock + i < end) {
        for (const u32* column : ahead) __builtin_prefetch(column + block + kIndexBlock + i);
      }
      std::array<u64, kIndicesAtOnce / 2> pairs;  // NOLINT(*-member-init): written before it is read
#pragma GCC unroll 8
      for (size_t p = 0; p < pairs.size(); ++p) {
        std::memcpy(&pairs[p], &index[i + 2 * p], sizeof(u64));
        asm volatile("" : "+r"(pairs[p]));
      }
#pragma GCC unroll 8
      for (const u64 pair : pairs) {
        ++table[static_cast<u32>(pair)];
        ++table[pair >> 32];
      }
    }
    for (; i < count; ++i) ++table[index[i]];
  }
}

#if HWY_TARGET != HWY_SCALAR
/// Folds a bit whose stride is one `Unit`, narrower than any vector.
template <class Unit, class Count>
HWY_INLINE void fold_within(const Count* HWY_RESTRICT in, size_t size, Count* HWY_RESTRICT out) {
  const Widest<Count> d;
  const hn::Repartition<Unit, decltype(d)> units;
  for (size_t i = 0; i < size; i += Lanes(d)) {
    const auto low = BitCast(units, Load(d, in + 2 * i));
    const auto high = BitCast(units, Load(d, in + 2 * i + Lanes(d)));
    Store(Add(BitCast(d, ConcatEven(units, high, low)), BitCast(d, ConcatOdd(units, high, low))), d, out + i);
  }
}
#endif

template <size_t kBytes, class Count>
HWY_INLINE void fold_across(const Count* HWY_RESTRICT in, size_t size, size_t stride, Count* HWY_RESTRICT out) {
  const hn::CappedTag<Count, kBytes / sizeof(Count)> d;
  for (size_t i = 0; i < size; i += Lanes(d)) {
    const Count* source = in + i + (i & ~(stride - 1));
    Store(Add(Load(d, source), Load(d, source + stride)), d, out + i);
  }
}

/// Buffers are padded to two vectors, so that a small histogram may be overrun.
template <class Count>
HWY_INLINE void fold(const Count* HWY_RESTRICT in, size_t size, size_t stride, Count* HWY_RESTRICT out) {
  switch (stride * sizeof(Count)) {
#if HWY_TARGET != HWY_SCALAR
    case 1: return fold_within<u8>(in, size, out);
    case 2: return fold_within<u16>(in, size, out);
    case 4: return fold_within<u32>(in, size, out);
    case 8: return fold_within<u64>(in, size, out);
#endif
    case 16: return fold_across<16>(in, size, stride, out);
    case 32: return fold_across<32>(in, size, stride, out);
    default: return fold_across<kVectorBytes>(in, size, stride, out);
  }
}

HWY_INLINE u64 sum_of_squares(const u32* HWY_RESTRICT counts, size_t size) {
  u64 sum = 0;
  for (size_t i = 0; i < size; ++i) sum += u64{counts[i]} * counts[i];
  return sum;
}

/// Under 2^15 points, so counts are positive as int16 and the sum is below 2^30.
HWY_INLINE u64 sum_of_squares(const u16* HWY_RESTRICT counts, size_t size) {
  const auto* values = reinterpret_cast<const std::int16_t*>(counts);
  std::int32_t sum = 0;
  for (size_t i = 0; i < size; ++i) sum += values[i] * values[i];
  return static_cast<u64>(sum);
}

/// None if the counts do not add up to the points, so that one has overflowed. The size is a multiple of 64.
HWY_INLINE std::optional<u64> pairs_in_bytes(const u8* HWY_RESTRICT counts, size_t size, u64 points) {
  u64 squares = 0;
  u64 total = 0;
#if HWY_TARGET == HWY_SCALAR
  for (size_t i = 0; i < size; ++i) {
    squares += u64{counts[i]} * counts[i];
    total += counts[i];
  }
#else
  constexpr size_t kBeforeOverflow = 32768;
  const Widest<u8> d;
  const hn::Repartition<u16, decltype(d)> halves;
  const hn::Repartition<std::int16_t, decltype(d)> factors;
  const hn::Repartition<std::int32_t, decltype(d)> products;
  const hn::Repartition<u64, decltype(d)> wide;
  auto totals = Zero(wide);
  for (size_t begin = 0; begin < size; begin += kBeforeOverflow) {
    auto sums = Zero(products);
    auto more_sums = Zero(products);
    for (size_t i = begin, end = std::min(size, begin + kBeforeOverflow); i < end; i += Lanes(d)) {
      const auto bytes = Load(d, counts + i);
      const auto low = BitCast(factors, And(BitCast(halves, bytes), Set(halves, 255)));
      const auto high = BitCast(factors, hn::ShiftRight<8>(BitCast(halves, bytes)));
      sums = ReorderWidenMulAccumulate(products, low, low, sums, more_sums);
      sums = ReorderWidenMulAccumulate(products, high, high, sums, more_sums);
      totals = Add(totals, SumsOf8(bytes));
    }
    squares += static_cast<u64>(GetLane(SumOfLanes(products, Add(sums, more_sums))));
  }
  total = GetLane(SumOfLanes(wide, totals));
#endif
  return total == points ? std::optional(squares - points) : std::nullopt;
}

/// With room after it for one histogram of each coarser level.
HWY_INLINE u8* scatter_in_bytes(std::span<const u32* const> columns, const Shape& k, const Part& part) {
  thread_local Aligned<u8> buffer;
  const size_t cells = size_t{1} << (level_of(k) - level_of(part.common_bits));
  u8* table = scratch(buffer, 2 * cells);
  std::memset(table, 0, cells);
  for (const auto& [begin, end] : part.runs) scatter(columns, k, begin, end, table, part.common_bits);
  return table;
}

class ByteFolds {
 public:
  ByteFolds(size_t order, size_t finest, size_t coarsest, const Part& part, std::vector<Tally>& out)
      : order_(order), finest_(finest), coarsest_(coarsest), common_(part.common_bits), out_(out) {
    for (const auto& [begin, end] : part.runs) points_ += end - begin;
  }

  /// Takes bits from the coordinates below `end` only, so that each shape is reached once. Most folds are then of the
  /// first coordinate, whose strides are long.
  bool descend(u8* table, const Shape& k, size_t end) {
    const size_t level = level_of(k);
    const size_t size = size_t{1} << (level - level_of(common_));
    if (level <= finest_) {
      const auto pairs = pairs_in_bytes(table, size, points_);
      if (!pairs) return false;
      if (next_ == out_.size()) out_.push_back({k, static_cast<double>(u64{1} << level), 0});
      out_[next_++].pairs += *pairs;
    }
    for (size_t j = order_, bit = 0; level > coarsest_ && j-- > 0; bit += k[j] - common_[j]) {
      if (j >= end || k[j] == 0) continue;
      fold(table, size / 2, size_t{1} << bit, table + size);
      Shape coarser = k;
      --coarser[j];
      if (!descend(table + size, coarser, j + 1)) return false;
    }
    return true;
  }

 private:
  size_t order_;
  size_t finest_;
  size_t coarsest_;
  Shape common_;
  u64 points_ = 0;
  std::vector<Tally>& out_;
  size_t next_ = 0;
};

template <class Count>
u64 run_shape(std::span<const u32* const> columns, const Shape& k, u64 points) {
  thread_local Aligned<Count> buffer;
  const size_t cells = size_t{1} << level_of(k);
  Count* table = scratch(buffer, cells);
  std::memset(table, 0, sizeof(Count) * cells);
  scatter(columns, k, 0, points, table);
  return sum_of_squares(table, cells) - points;
}

template <class Count>
void run_plan(const HistogramPlan& plan, std::span<const u32* const> columns, std::span<const u64> sizes, Tally* out) {
  thread_local Aligned<Count> buffers;
  const auto offset = [](size_t level) {
    return round_up(size_t{1} << level, kVectorBytes) + 2 * kVectorBytes * level;
  };
  for (const HistogramPlan::Root& root : plan.roots) {
    Count* memory = scratch(buffers, offset(root.level + 1U));
    Count* table = memory + offset(root.level);
    std::memset(table, 0, sizeof(Count) << root.level);
    for (size_t s = 0; s < sizes.size(); ++s) {
      scatter(columns, root.k, s == 0 ? 0 : sizes[s - 1], sizes[s], table);
      const auto report = [&](u32 output, size_t level) {
        if (output == HistogramPlan::kUnwanted) return;
        out[s * plan.shapes.size() + output].pairs =
            sum_of_squares(memory + offset(level), size_t{1} << level) - sizes[s];
      };
      report(root.output, root.level);
      for (const HistogramPlan::Fold& step : root.folds) {
        fold(memory + offset(step.level + 1U), size_t{1} << step.level, size_t{1} << step.bit,
             memory + offset(step.level));
        report(step.output, step.level);
      }
    }
  }
}

}  // namespace

u64 shape_simd(std::span<const u32* const> columns, const Shape& k, u64 points) {
  if (fits_short_counts(points)) return run_shape<u16>(columns, k, points);
  const size_t cells = size_t{1} << level_of(k);
  const std::pair<u32, u32> all(0, points);
  const auto pairs =
      points / cells < 64 ? pairs_in_bytes(scatter_in_bytes(columns, k, {{}, {&all, 1}}), cells, points) : std::nullopt;
  return pairs ? *pairs : run_shape<u32>(columns, k, points);
}

bool below_simd(std::span<const u32* const> columns, const Shape& root, size_t finest, size_t coarsest,
                const Part& part, std::vector<Tally>& out) {
  return ByteFolds(columns.size(), finest, coarsest, part, out)
      .descend(scatter_in_bytes(columns, root, part), root, columns.size());
}

void histogram_simd(const HistogramPlan& plan, std::span<const u32* const> columns, std::span<const u64> sizes,
                    Tally* out) {
  if (fits_short_counts(sizes.back())) {
    run_plan<u16>(plan, columns, sizes, out);
  } else {
    run_plan<u32>(plan, columns, sizes, out);
  }
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(histogram_simd);
HWY_EXPORT(shape_simd);
HWY_EXPORT(below_simd);

bool count_below(std::span<const u32* const> columns, const Shape& root, size_t finest, size_t coarsest,
                 const Part& part, std::vector<Tally>& out) {
  return HWY_DYNAMIC_DISPATCH(below_simd)(columns, root, finest, coarsest, part, out);
}

u64 count_shape(std::span<const u32* const> columns, const Shape& k, u64 points) {
  return HWY_DYNAMIC_DISPATCH(shape_simd)(columns, k, points);
}

void count_by_histograms(const HistogramPlan& plan, std::span<const u32* const> columns, std::span<const u64> sizes,
                         std::span<Tally> out) {
  HWY_DYNAMIC_DISPATCH(histogram_simd)(plan, columns, sizes, out.data());
}

}  // namespace cbs
#endif
