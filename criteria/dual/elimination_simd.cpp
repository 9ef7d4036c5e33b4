#include "criteria/dual/elimination_simd.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/dual/elimination_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using Lanes32 = hn::CappedTag<u32, kScreenLanes>;

HWY_INLINE u32 lanes_below(hn::Vec<Lanes32> words, u64 bound) {
  const Lanes32 d;
  const auto below = Eq(Min(words, Set(d, static_cast<u32>(bound - 1))), words);
  if (HWY_LIKELY(AllFalse(d, below))) return 0;
  std::array<u8, 8> bytes{};
  StoreMaskBits(d, below, bytes.data());
  return u32{bytes[0]} | u32{bytes[1]} << 8;
}

void reduce_rows_simd(const RowBlock& rows, size_t count, std::span<const u32> inverse, RowBlock& words) {
  const Lanes32 d;
  const hn::RebindToSigned<Lanes32> whole;
  const size_t columns = inverse.size();
  for (size_t lane = 0; lane < kScreenLanes; lane += Lanes(d)) {
    for (size_t a = 0; a < count; ++a) {
      // Each column in turn comes to the top bit. Those before the diagonal are 0.
      auto row = ShiftLeftSame(Load(d, &rows.rows[a][lane]), static_cast<int>(31 - columns));
      auto word = hn::ShiftRight<31>(row);
      for (size_t c = columns; c-- > a;) {
        row = Add(row, row);
        word = Xor(word, And(BitCast(d, hn::ShiftRight<31>(BitCast(whole, row))), Set(d, inverse[c] << 1)));
      }
      Store(word, d, &words.rows[a][lane]);
    }
    for (size_t a = 0; a < count; ++a) {
      const auto pivot = Load(d, &words.rows[a][lane]);
      for (size_t later = a + 1; later < count; ++later) {
        const auto word = Load(d, &words.rows[later][lane]);
        Store(Min(word, Xor(word, pivot)), d, &words.rows[later][lane]);
      }
    }
  }
}

void screen_pairs_simd(const RowBlock& words, size_t limit, size_t columns, std::vector<ScreenHit>& hits) {
  const Lanes32 d;
  for (size_t a = 0; a < columns && a + 2 <= limit; ++a) {
    u32 lanes = 0;
    for (size_t lane = 0; lane < kScreenLanes; lane += Lanes(d))
      lanes |= lanes_below(Load(d, &words.rows[a][lane]), word_bound(limit, a + 1, columns)) << lane;
    if (lanes != 0) hits.push_back({lanes, static_cast<u8>(a), 0});
  }
}

void screen_triples_simd(const RowBlock& words, std::span<const u32> other, size_t limit, size_t columns,
                         std::vector<ScreenHit>& hits) {
  const Lanes32 d;
  RowBlock own;  // NOLINT(*-member-init): the rows in use are copied
  std::copy_n(words.rows.begin(), std::min(columns, limit - 2), own.rows.begin());
  for (size_t b = 0; b < columns && b + 3 <= limit; ++b) {
    const size_t count = std::min(columns, limit - b - 2);
    std::array<u32, kMostDualColumns> lanes{};
    u32 any = 0;
    for (size_t lane = 0; lane < kScreenLanes; lane += Lanes(d)) {
      // The other coordinate's next word goes in before the block's, and each reduces the other on its way.
      auto passing = Set(d, other[b]);
      for (size_t a = 0; a < count; ++a) {
        const auto word = Load(d, &own.rows[a][lane]);
        const auto sum = Xor(word, passing);
        Store(Min(word, sum), d, &own.rows[a][lane]);
        passing = Min(passing, sum);
        if (const u32 found = lanes_below(sum, word_bound(limit, a + b + 2, columns)); found != 0)
          any |= lanes[a] |= found << lane;
      }
    }
    for (size_t a = 0; a < count && any != 0; ++a) {
      if (lanes[a] != 0) hits.push_back({lanes[a], static_cast<u8>(a), static_cast<u8>(b)});
    }
  }
}

void weigh_kept_simd(std::span<const WeighedWord> vectors, std::span<const u32> columns, std::span<float> costs) {
  const Lanes32 d;
  const hn::RebindToFloat<Lanes32> floats;
  const hn::RebindToSigned<Lanes32> whole;
  for (size_t i = 0; i < columns.size(); i += Lanes(d)) {
    const auto column = LoadU(d, &columns[i]);
    auto sum = Zero(floats);
    for (const WeighedWord vector : vectors) {
      auto parity = And(column, Set(d, vector.word));
      parity = Xor(parity, hn::ShiftLeft<16>(parity));
      parity = Xor(parity, hn::ShiftLeft<8>(parity));
      parity = Xor(parity, hn::ShiftLeft<4>(parity));
      parity = Xor(parity, hn::ShiftLeft<2>(parity));
      const auto odd = hn::ShiftRight<31>(BitCast(whole, Xor(parity, Add(parity, parity))));
      sum = Add(sum, AndNot(BitCast(floats, odd), Set(floats, vector.cost)));
    }
    StoreU(sum, floats, &costs[i]);
  }
}

}  // namespace
}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(reduce_rows_simd);
HWY_EXPORT(screen_pairs_simd);
HWY_EXPORT(screen_triples_simd);
HWY_EXPORT(weigh_kept_simd);

void weigh_kept(std::span<const WeighedWord> vectors, std::span<const u32> columns, std::span<float> costs) {
  HWY_DYNAMIC_DISPATCH(weigh_kept_simd)(vectors, columns, costs);
}

void reduce_rows(const RowBlock& rows, size_t count, std::span<const u32> inverse, RowBlock& words) {
  HWY_DYNAMIC_DISPATCH(reduce_rows_simd)(rows, count, inverse, words);
}

void screen_pairs(const RowBlock& words, size_t limit, size_t columns, std::vector<ScreenHit>& hits) {
  HWY_DYNAMIC_DISPATCH(screen_pairs_simd)(words, limit, columns, hits);
}

void screen_triples(const RowBlock& words, std::span<const u32> other, size_t limit, size_t columns,
                    std::vector<ScreenHit>& hits) {
  HWY_DYNAMIC_DISPATCH(screen_triples_simd)(words, other, limit, columns, hits);
}

}  // namespace cbs
#endif
