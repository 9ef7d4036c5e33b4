#include "criteria/max/sieve_simd.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/max/sieve_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using LanePairs = std::array<u64, kSieveLanes>;
using Bytes = hn::CappedTag<u8, kVectorBytes>;
using Words = hn::CappedTag<u32, kVectorBytes / 4>;

/// h (h - 1) / 2 for a four-bit h.
alignas(16) constexpr std::array<u8, 16> kPairsOf{0, 0, 1, 3, 6, 10, 15, 21, 28, 36, 45, 55, 66, 78, 91, 105};

/// An odd number of cache lines apart, so that the packed arrays do not evict each other.
size_t packed_stride(size_t points) { return round_up(points, 32) + 16; }

/// Lays the lanes of each point side by side. A short batch is repeated to fill the row: each copy then counts other
/// values of the candidate's bits, so fewer vectors are added per point.
void transpose(Sieve::Buffers& buffers, size_t width) {
  constexpr size_t kWords = kSieveLanes / 4;
  std::array<const u32*, kWords> sources{};
  for (size_t w = 0; w < kWords; ++w) sources[w] = &buffers.packed[w % (width / 4) * packed_stride(buffers.points)];
  u32* HWY_RESTRICT rows = scratch(buffers.rows, buffers.points * kWords);
  for (size_t i = 0, points = buffers.points; i < points; ++i) {
    for (size_t w = 0; w < kWords; ++w) rows[i * kWords + w] = sources[w][i];
  }
}

/// What a point adds to vector `part` of its row, by its four leading bits.
HWY_INLINE std::array<u8, 16> increments(size_t candidate_bits, size_t part) {
  std::array<u8, 16> table{};
  for (size_t leading = 0; leading < 16; ++leading) {
    const size_t cell = leading >> (kSieveBits - candidate_bits);
    if (cell / 2 == part) table[leading] = cell % 2 == 0 ? 1 : 16;
  }
  return table;
}

template <size_t kParts>
HWY_INLINE void add_points(const Sieve::Buffers& buffers, const SieveShape& shape, size_t width,
                           u8* HWY_RESTRICT table) {
  const Bytes d;
  const Words words;
  // With lanes to spare, one vector holds several parts side by side.
  const size_t copies = kSieveLanes / width;
  alignas(kVectorBytes) std::array<std::array<u8, kSieveLanes>, kParts> lookups{};
  for (size_t part = 0; part < kParts; ++part) {
    for (size_t block = 0; block < kSieveLanes; block += 16) {
      std::ranges::copy(increments(shape.candidate_bits, part * copies + block / width), &lookups[part][block]);
    }
  }
  constexpr size_t kBlock = 256;
  constexpr int kRowShift = std::countr_zero(kParts * kSieveLanes);
  alignas(kVectorBytes) std::array<u32, kBlock> offsets;  // NOLINT(*-member-init): written before it is read
  for (size_t begin = 0; begin < buffers.points; begin += kBlock) {
    const size_t count = std::min(kBlock, buffers.points - begin);
    for (size_t i = 0; i < count; i += Lanes(words)) {
      // Two shifts, since a shape may take no bits and a shift by 32 is undefined.
      const auto high =
          ShiftRightSame(hn::ShiftRight<1>(Load(words, shape.columns[0] + begin + i)), 31 - shape.bits[0]);
      const auto low = ShiftRightSame(hn::ShiftRight<1>(Load(words, shape.columns[1] + begin + i)), 31 - shape.bits[1]);
      Store(hn::ShiftLeft<kRowShift>(Or(ShiftLeftSame(high, shape.bits[1]), low)), words, &offsets[i]);
    }
    const u8* HWY_RESTRICT rows = reinterpret_cast<const u8*>(buffers.rows.data()) + begin * kSieveLanes;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      u8* HWY_RESTRICT row = table + offsets[i];
      for (size_t lane = 0; lane < kSieveLanes; lane += Lanes(d)) {
        const auto leading = Load(d, rows + i * kSieveLanes + lane);
        for (size_t part = 0; part < kParts; ++part) {
#if HWY_TARGET == HWY_SCALAR
          const auto increment = Set(d, lookups[part][lane / 16 * 16 + GetLane(leading)]);
#else
          const auto increment = TableLookupBytes(Load(d, &lookups[part][lane]), leading);
#endif
          Store(Add(Load(d, row + part * kSieveLanes + lane), increment), d, row + part * kSieveLanes + lane);
        }
      }
    }
  }
}

/// Adds up each lane's unordered pairs, and clears the table.
HWY_INLINE void drain(u8* HWY_RESTRICT table, size_t vectors, std::array<u32, kSieveLanes>& pairs) {
#if HWY_TARGET == HWY_SCALAR
  for (size_t i = 0; i < vectors * kSieveLanes; ++i) {
    pairs[i % kSieveLanes] += u32{kPairsOf[table[i] % 16]} + kPairsOf[table[i] / 16];
    table[i] = 0;
  }
#else
  const Bytes d;
  const hn::Repartition<u16, Bytes> halves;
  const auto pairs_of = LoadDup128(d, kPairsOf.data());
  const auto nibble = Set(d, 15);
  constexpr size_t kBeforeOverflow = 256;  // a byte adds at most 210 to a 16-bit sum
  for (size_t begin = 0; begin < vectors; begin += kBeforeOverflow) {
    alignas(kVectorBytes) std::array<u16, kSieveLanes / 2> even{};
    alignas(kVectorBytes) std::array<u16, kSieveLanes / 2> odd{};
    for (size_t lane = 0; lane < kSieveLanes; lane += Lanes(d)) {
      auto both = Zero(halves);
      auto upper = Zero(halves);
      for (size_t v = begin; v < std::min(vectors, begin + kBeforeOverflow); ++v) {
        const auto counts = Load(d, table + v * kSieveLanes + lane);
        Store(Zero(d), d, table + v * kSieveLanes + lane);
        const auto sum = BitCast(halves, Add(TableLookupBytes(pairs_of, And(counts, nibble)),
                                             TableLookupBytes(pairs_of, hn::ShiftRight<4>(counts))));
        both = Add(both, sum);
        upper = Add(upper, hn::ShiftRight<8>(sum));
      }
      Store(Sub(both, hn::ShiftLeft<8>(upper)), halves, &even[lane / 2]);
      Store(upper, halves, &odd[lane / 2]);
    }
    for (size_t i = 0; i < even.size(); ++i) {
      pairs[2 * i] += even[i];
      pairs[2 * i + 1] += odd[i];
    }
  }
#endif
}

}  // namespace

void sieve_load_simd(Sieve::Buffers& buffers, size_t lane, const u32* HWY_RESTRICT column) {
  const Words d;
  const size_t stride = packed_stride(buffers.points);
  u32* HWY_RESTRICT packed = scratch(buffers.packed, stride * kSieveLanes / 4) + lane / 4 * stride;
  const auto shift = static_cast<int>(lane % 4 * 8);
  for (size_t i = 0, points = buffers.points; i < points; i += Lanes(d)) {
    const auto leading = ShiftLeftSame(hn::ShiftRight<32 - kSieveBits>(Load(d, column + i)), shift);
    Store(shift == 0 ? leading : Or(Load(d, packed + i), leading), d, packed + i);
  }
}

void sieve_count_simd(Sieve::Buffers& buffers, std::span<const SieveShape> shapes, LanePairs& largest) {
  const size_t width = std::max<size_t>(std::bit_ceil(buffers.lanes), 16);
  transpose(buffers, width);
  for (const SieveShape& shape : shapes) {
    const size_t parts = std::max<size_t>((width << (shape.candidate_bits - 1)) / kSieveLanes, 1);
    const size_t vectors = parts << (shape.bits[0] + shape.bits[1]);
    u8* table = scratch(buffers.table, vectors * kSieveLanes);
    switch (parts) {
      case 1: add_points<1>(buffers, shape, width, table); break;
      case 2: add_points<2>(buffers, shape, width, table); break;
      case 4: add_points<4>(buffers, shape, width, table); break;
      default: add_points<8>(buffers, shape, width, table);
    }
    std::array<u32, kSieveLanes> pairs{};
    drain(table, vectors, pairs);
    for (size_t lane = kSieveLanes; lane-- > width;) pairs[lane - width] += pairs[lane];
    for (size_t lane = 0; lane < width; ++lane) largest[lane] = std::max(largest[lane], 2 * u64{pairs[lane]});
  }
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(sieve_load_simd);
HWY_EXPORT(sieve_count_simd);

void Sieve::start(size_t points, size_t lanes) {
  buffers_.points = points;
  buffers_.lanes = lanes;
}

void Sieve::load(size_t lane, const u32* column) { HWY_DYNAMIC_DISPATCH(sieve_load_simd)(buffers_, lane, column); }

std::array<u64, kSieveLanes> Sieve::largest_pairs(std::span<const SieveShape> shapes) {
  std::array<u64, kSieveLanes> largest{};
  HWY_DYNAMIC_DISPATCH(sieve_count_simd)(buffers_, shapes, largest);
  return largest;
}

}  // namespace cbs
#endif
