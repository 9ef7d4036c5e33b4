#include "criteria/variance/column_simd.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/variance/column_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using Floats = hn::CappedTag<float, kBlockLanes>;

/// Writes the terms of the transform to `out`, and returns the sum of f S.
template <size_t kDecays>
HWY_INLINE float weigh(const ColumnTerms& terms, const Path& path, float* HWY_RESTRICT out) {
  const Floats d;
  const size_t outer = terms.column - kBlockColumns;
  const u32 outer_mask = (u32{1} << outer) - 1;
  // From one block to the next, k changes by the columns that the carry runs through.
  std::array<u32, kMostVarianceColumns> carries{};
  for (size_t t = 0; t < outer; ++t) carries[t] = (t > 0 ? carries[t - 1] : 0) ^ path.inverse[outer - 1 - t];
  struct Source {
    const float* patterns;
    const float* weights;
    const float* sums;
    const float* differences;
    float next_level;
  };
  std::array<Source, kDecays> sources{};
  for (size_t r = 0; r < kDecays; ++r) {
    const ColumnTerms::OfDecay& own = *terms.used[r];
    sources[r] = {own.patterns.data() + block_arrangement(path, terms.column) * kBlockLanes * kBlockLanes,
                  own.weights.data(), own.sums.data(), own.differences.data(), own.weights[terms.column + 1]};
  }

  // Short runs keep small terms from being lost beside the sum.
  constexpr u32 kRun = 64;
  std::array<double, kBlockLanes> totals{};
  alignas(kVectorBytes) std::array<float, kBlockLanes> strands{};
  for (u32 begin = 0, first_k = 0; begin <= outer_mask; begin += kRun) {
    const u32 end = std::min(begin + kRun, outer_mask + 1);
    u32 k = first_k;
    for (size_t lane = 0; lane < kBlockLanes; lane += Lanes(d)) {
      auto total = Zero(d);
      k = first_k;
      for (u32 block = begin; block < end; k ^= carries[std::countr_zero(++block)]) {
        const size_t at = block * kBlockLanes + lane;
        const size_t width = static_cast<size_t>(31 - __builtin_clz(2 * (k & outer_mask) + 1));
        auto term = Zero(d);
        auto sum = Zero(d);
        for (size_t r = 0; r < kDecays; ++r) {
          const Source& source = sources[r];
          const auto pattern = Load(d, source.patterns + (k >> outer) * kBlockLanes + lane);
          const auto weight = IfThenElse(Eq(pattern, Zero(d)), Set(d, source.weights[width]), pattern);
          const auto own_term = Mul(Sub(weight, Set(d, source.next_level)), Load(d, source.differences + at));
          const auto own_sum = Mul(weight, Load(d, source.sums + at));
          term = r == 0 ? own_term : Add(term, own_term);
          sum = r == 0 ? own_sum : Add(sum, own_sum);
        }
        total = Add(total, sum);
        Store(term, d, out + at);
      }
      Store(total, d, &strands[lane]);
    }
    first_k = k;
    for (size_t lane = 0; lane < kBlockLanes; ++lane) totals[lane] += strands[lane];
  }
  for (size_t half = kBlockLanes / 2; half > 0; half /= 2) {
    for (size_t lane = 0; lane < half; ++lane) totals[lane] += totals[lane + half];
  }
  return static_cast<float>(totals[0]);
}

HWY_INLINE void butterflies(float* HWY_RESTRICT x, size_t size, size_t stride) {
  const Floats d;
  for (size_t block = 0; block < size; block += 2 * stride) {
    for (size_t i = block; i < block + stride; i += Lanes(d)) {
      const auto a = Load(d, x + i);
      const auto b = Load(d, x + i + stride);
      Store(Add(a, b), d, x + i);
      Store(Sub(a, b), d, x + i + stride);
    }
  }
}

/// The strides from size / 2 down to a block's: depth first, so that the small ones run in the first cache.
void transform_blocks(float* HWY_RESTRICT x, size_t size) {
  const Floats d;
  constexpr size_t kCached = 4096;
  size_t span = size;
  for (; span >= 4 * kBlockLanes; span /= 4) {
    const size_t stride = span / 4;
    for (size_t block = 0; block < size; block += span) {
      for (size_t i = block; i < block + stride; i += Lanes(d)) {
        const auto first = Load(d, x + i);
        const auto second = Load(d, x + i + stride);
        const auto third = Load(d, x + i + 2 * stride);
        const auto fourth = Load(d, x + i + 3 * stride);
        Store(Add(Add(first, third), Add(second, fourth)), d, x + i);
        Store(Sub(Add(first, third), Add(second, fourth)), d, x + i + stride);
        Store(Add(Sub(first, third), Sub(second, fourth)), d, x + i + 2 * stride);
        Store(Sub(Sub(first, third), Sub(second, fourth)), d, x + i + 3 * stride);
      }
    }
    if (size <= kCached) continue;
    for (size_t quarter = 0; quarter < size; quarter += stride) transform_blocks(x + quarter, stride);
    return;
  }
  if (span == 2 * kBlockLanes) butterflies(x, size, kBlockLanes);
}

/// One stride inside a vector. Adding the negated value is the subtraction that narrower vectors make.
template <int kStride>
HWY_INLINE hn::Vec<Floats> butterfly_within(hn::Vec<Floats> x) {
#if HWY_TARGET != HWY_SCALAR
  const Floats d;
  const hn::RebindToSigned<Floats> whole;
  if (kStride < Lanes(d)) {
    const auto lanes = Iota(whole, 0);
    const auto signs =
        BitCast(d, hn::ShiftLeft<31 - std::countr_zero(unsigned{kStride})>(And(lanes, Set(whole, kStride))));
    return Add(TableLookupLanes(x, IndicesFromVec(d, Xor(lanes, Set(whole, kStride)))), Xor(x, signs));
  }
#endif
  return x;
}

}  // namespace

void column_simd(const ColumnTerms& terms, const Path& path, u32 parent, float emphasis, Selection& selection) {
  thread_local Aligned<float> buffer;
  const Floats d;
  const size_t size = size_t{1} << terms.column;
  float* HWY_RESTRICT x = scratch(buffer, size);
  float constant = terms.constant;
  switch (terms.used.size()) {
    case 1: constant += weigh<1>(terms, path, x); break;
    case 2: constant += weigh<2>(terms, path, x); break;
    case 3: constant += weigh<3>(terms, path, x); break;
    default: constant += weigh<kMostDecays>(terms, path, x);
  }
  transform_blocks(x, size);
  for (size_t stride = kBlockLanes / 2; stride >= Lanes(d); stride /= 2) butterflies(x, size, stride);

  const auto score = Set(d, path.score);
  auto limit = Set(d, selection.limit());
  for (size_t i = 0; i < size; i += Lanes(d)) {
    const auto transformed =
        butterfly_within<1>(butterfly_within<2>(butterfly_within<4>(butterfly_within<8>(Load(d, x + i)))));
    const auto growths = Add(transformed, Set(d, constant));
    const auto in_reach = Le(Add(score, Mul(Set(d, emphasis), growths)), limit);
    if (HWY_LIKELY(AllFalse(d, in_reach))) continue;
    Store(growths, d, x + i);
    std::array<u8, 8> bytes{};
    StoreMaskBits(d, in_reach, bytes.data());
    for (u32 lanes = u32{bytes[0]} | u32{bytes[1]} << 8; lanes != 0; lanes &= lanes - 1) {
      const u32 bits = static_cast<u32>(i) + static_cast<u32>(std::countr_zero(lanes));
      selection.add({path.score + emphasis * x[bits], parent, bits, x[bits]});
    }
    limit = Set(d, selection.limit());
  }
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(column_simd);

void offer_extensions(const ColumnTerms& terms, const Path& path, u32 parent, float emphasis, Selection& selection) {
  const size_t c = terms.column;
  if (c >= kBlockColumns && !terms.used.empty())
    return HWY_DYNAMIC_DISPATCH(column_simd)(terms, path, parent, emphasis, selection);
  // Less than a block is summed term by term.
  for (u32 bits = 0; bits < u32{1} << c; ++bits) {
    float growth = terms.constant;
    for (const ColumnTerms::OfDecay* own : terms.used) {
      for (u32 a = 0; a < u32{1} << c; ++a) {
        u32 k = 0;
        for (size_t i = 0; i < c; ++i) k ^= (a >> (c - 1 - i) & 1) * path.inverse[i];
        const float weight = own->weights[std::bit_width(k)];
        const float term = (weight - own->weights[c + 1]) * own->differences[a];
        growth += weight * own->sums[a] + (std::popcount(a & bits) % 2 == 0 ? term : -term);
      }
    }
    selection.add({path.score + emphasis * growth, parent, bits, growth});
  }
}

}  // namespace cbs
#endif
