#include "criteria/counting/digit_product_simd.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/machine/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/counting/digit_product_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

template <bool kOneCoefficient, class Real>
void multiply_digits(const DigitProduct::Rows<Real>& rows, std::span<const u64> coefficients, u64 cells, size_t points,
                     u32* HWY_RESTRICT out) {
  const hn::CappedTag<Real, kVectorBytes / sizeof(Real)> d;
  const hn::Rebind<std::int32_t, decltype(d)> whole;
  const hn::Rebind<u32, decltype(d)> word;
  const auto base = Set(d, static_cast<Real>(rows.base));
  const auto inverse = Set(d, 1 / static_cast<Real>(rows.base));
  const auto half = Mul(inverse, Set(d, Real{0.5}));
  const auto scale = Set(d, static_cast<Real>(cells));
  const auto factor = Set(d, static_cast<Real>(coefficients.front()));
  const size_t digits = std::min(rows.count + coefficients.size() - 1, rows.precision);
  const size_t stride = rows.stride;
  const int shift = std::has_single_bit(cells) ? 32 - std::countr_zero(cells) : 0;
  const Real* HWY_RESTRICT data = rows.digits.data();

  for (size_t i = 0; i < points; i += Lanes(d)) {
    auto cell = Zero(d);
    for (size_t r = digits; r-- > 0;) {
      auto sum = Zero(d);
      if constexpr (kOneCoefficient) {
        sum = Mul(factor, Load(d, data + r * stride + i));
      } else {
        for (size_t t = r < rows.count ? 0 : r + 1 - rows.count; t <= r && t < coefficients.size(); ++t) {
          sum = MulAdd(Set(d, static_cast<Real>(coefficients[t])), Load(d, data + (r - t) * stride + i), sum);
        }
      }
      const auto digit = NegMulAdd(Floor(MulAdd(sum, inverse, half)), base, sum);
      cell = Floor(MulAdd(MulAdd(digit, scale, cell), inverse, half));
    }
    if constexpr (sizeof(Real) == 4) {
      Store(hn::ShiftLeftSame(BitCast(word, ConvertTo(whole, cell)), shift), word, out + i);
    } else {
      Store(hn::ShiftLeftSame(BitCast(word, DemoteTo(whole, cell)), shift), word, out + i);
    }
  }
}

template <class Real>
void multiply(const DigitProduct::Rows<Real>& rows, std::span<const u64> coefficients, u64 cells, size_t points,
              u32* out) {
  if (coefficients.size() == 1) {
    multiply_digits<true>(rows, coefficients, cells, points, out);
  } else {
    multiply_digits<false>(rows, coefficients, cells, points, out);
  }
}

}  // namespace

void narrow_product_simd(const DigitProduct::Rows<float>& rows, std::span<const u64> coefficients, u64 cells,
                         size_t points, u32* out) {
  multiply(rows, coefficients, cells, points, out);
}

void wide_product_simd(const DigitProduct::Rows<double>& rows, std::span<const u64> coefficients, u64 cells,
                       size_t points, u32* out) {
  multiply(rows, coefficients, cells, points, out);
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(narrow_product_simd);
HWY_EXPORT(wide_product_simd);

namespace {

constexpr double kExactInFloats = 0x1p21;
constexpr double kExactInDoubles = 0x1p50;
constexpr u64 kLargestInFixedPoint = u64{1} << 31;

/// Each point comes out too high by at most 2^-63, and lies at least 1 / (n cells) below the next cell.
void multiply_in_fixed_point(const DigitProduct::Rows<double>& rows, u64 generator, u64 cells, std::span<u32> out) {
  const u128 scaled = u128{generator % rows.base} << 64;
  const auto high = static_cast<u64>(scaled / rows.base);
  const auto low = static_cast<u64>((scaled % rows.base << 64) / rows.base) + 1;
  const u64 spacing = std::has_single_bit(cells) ? (u64{1} << 32) / cells : 1;
  for (size_t i = 0; i < out.size(); ++i) {
    const u64 index = static_cast<u32>(rows.digits[i]);
    const u64 point = index * high + static_cast<u64>(u128{index} * low >> 64) + 1;
    out[i] = static_cast<u32>(static_cast<u64>(u128{point} * cells >> 64) * spacing);
  }
}

}  // namespace

DigitProduct::DigitProduct(const Coordinate& unit, u64 base, u64 start, size_t points, size_t threads) {
  wide_.base = base;
  wide_.precision = floor_log(base, unit.denominator());
  // The matrices of factor 1 are upper triangular, so a point has no more digits than its index.
  wide_.count = std::min(digit_count(base, start + points - 1), wide_.precision);
  wide_.stride = round_up(points, kVectorBytes);
  wide_.digits.resize(wide_.count * wide_.stride);
  const auto unused = static_cast<u64>(power(base, wide_.precision - wide_.count));
  parallel_shares(points, threads, [&](size_t begin, size_t end) {
    std::vector<u64> numerators(end - begin);
    unit.numerators(start + begin, numerators);
    for (size_t i = begin; i < end; ++i) {
      u64 rest = numerators[i - begin] / unused;
      for (size_t r = wide_.count - 1; r > 0; --r, rest /= base) {
        wide_.digits[r * wide_.stride + i] = static_cast<double>(rest % base);
      }
      wide_.digits[i] = static_cast<double>(rest);
    }
  });
  if (largest_term(2, 1) < kExactInFloats) {
    narrow_ = {Aligned<float>(wide_.digits.begin(), wide_.digits.end()), wide_.count, wide_.stride, wide_.precision,
               base};
  }
}

double DigitProduct::largest_term(u64 cells, size_t coefficients) const {
  return static_cast<double>(wide_.base) * static_cast<double>(std::max(wide_.base * coefficients, cells));
}

bool DigitProduct::reaches(u64 cells, size_t coefficients) const {
  return largest_term(cells, coefficients) < kExactInDoubles ||
         (is_lattice() && std::max(wide_.base, cells) <= kLargestInFixedPoint);
}

void DigitProduct::find_cells(std::span<const u64> coefficients, u64 cells, size_t points, u32* out) const {
  if (largest_term(cells, coefficients.size()) < kExactInFloats) {
    HWY_DYNAMIC_DISPATCH(narrow_product_simd)(narrow_, coefficients, cells, points, out);
  } else if (largest_term(cells, coefficients.size()) < kExactInDoubles) {
    HWY_DYNAMIC_DISPATCH(wide_product_simd)(wide_, coefficients, cells, points, out);
  } else {
    multiply_in_fixed_point(wide_, coefficients.front(), cells, {out, points});
  }
}

}  // namespace cbs
#endif
