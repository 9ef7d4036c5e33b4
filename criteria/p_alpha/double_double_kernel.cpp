#include "criteria/p_alpha/double_double_kernel.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/p_alpha/double_double_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Highway's MulAdd is not fused on every target, and exact products need it to be. So these are plain loops, which the
// compiler vectorizes for each target.
HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace {

/// Sums are kept in this many strands whatever the vector width.
constexpr size_t kStrands = 32;

/// unit * multiplier mod d. The estimated quotient is off by at most one, so the remainder fits wrapping 32-bit words.
HWY_INLINE double residue(u32 unit, u32 multiplier, double ratio, u32 modulus) {
  const auto quotient = static_cast<u32>(static_cast<std::int32_t>(static_cast<std::int32_t>(unit) * ratio));
  u32 remainder = unit * multiplier - quotient * modulus;
  remainder = std::min(remainder, remainder + modulus);
  return static_cast<std::int32_t>(std::min(remainder, remainder - modulus));
}

}  // namespace

void evaluate_cubic_kernel(const Cubic<DoubleDouble>& cubic, std::span<const u32> units, u32 multiplier, u32 modulus,
                           PairsOut out) {
  const Cubic<DoubleDouble> c = cubic;
  const double ratio = static_cast<double>(multiplier) / modulus;
#pragma omp simd
  for (size_t i = 0; i < units.size(); ++i) {
    const double r = residue(units[i], multiplier, ratio, modulus);
    const double product = r * (modulus - r);
    const double error = __builtin_fma(r, modulus - r, -product);
    const auto step = [&](DoubleDouble so_far, size_t degree) {
      return plus(times(so_far, {product, error}), c[degree]);
    };
    out.high[i] = step(step(step(c[3], 2), 1), 0).high;
    out.low[i] = step(step(step(c[3], 2), 1), 0).low;
  }
}

void multiply_add_kernel(PairsOut target, DoubleDouble scale, PairsIn source, PairsIn factor, size_t count) {
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const DoubleDouble term = times(times(scale, {factor.high[i], factor.low[i]}), {source.high[i], source.low[i]});
    const DoubleDouble sum = plus({target.high[i], target.low[i]}, term);
    target.high[i] = sum.high;
    target.low[i] = sum.low;
  }
}

void scale_add_kernel(PairsOut target, DoubleDouble scale, PairsIn source, size_t count) {
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const DoubleDouble sum = plus({target.high[i], target.low[i]}, times(scale, {source.high[i], source.low[i]}));
    target.high[i] = sum.high;
    target.low[i] = sum.low;
  }
}

DoubleDouble dot_product_kernel(PairsIn a, PairsIn b, size_t count) {
  std::array<double, kStrands> high{};
  std::array<double, kStrands> low{};
  for (size_t begin = 0; begin < count; begin += kStrands) {
    const size_t strands = std::min(kStrands, count - begin);
    for (size_t s = 0, i = begin; s < strands; ++s, ++i) {
      const DoubleDouble sum = plus({high[s], low[s]}, times({a.high[i], a.low[i]}, {b.high[i], b.low[i]}));
      high[s] = sum.high;
      low[s] = sum.low;
    }
  }
  DoubleDouble total;
  for (size_t s = 0; s < kStrands; ++s) total = plus(total, {high[s], low[s]});
  return total;
}

double rough_cubic_sum_kernel(const Cubic<double>& cubic, std::span<const u32> units, u32 multiplier, u32 modulus,
                              const double* values) {
  constexpr size_t kRun = 256;  // short runs keep the rounding error independent of the length
  const Cubic<double> c = cubic;
  const double ratio = static_cast<double>(multiplier) / modulus;
  long double total = 0;
  for (size_t begin = 0; begin < units.size(); begin += kRun) {
    const size_t end = std::min(units.size(), begin + kRun);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = begin; i < end; ++i) {
      const double r = residue(units[i], multiplier, ratio, modulus);
      const double y = r * (modulus - r);
      sum += values[i] * (((c[3] * y + c[2]) * y + c[1]) * y + c[0]);
    }
    total += sum;
  }
  return static_cast<double>(total);
}

double largest_magnitude_kernel(std::span<const double> values) {
  // Magnitudes order as their bits do, and integer maxima vectorize.
  std::int64_t largest = 0;
  for (const double value : values) largest = std::max(largest, std::bit_cast<std::int64_t>(std::fabs(value)));
  return std::bit_cast<double>(largest);
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(evaluate_cubic_kernel);
HWY_EXPORT(multiply_add_kernel);
HWY_EXPORT(scale_add_kernel);
HWY_EXPORT(dot_product_kernel);
HWY_EXPORT(rough_cubic_sum_kernel);
HWY_EXPORT(largest_magnitude_kernel);

void evaluate_cubic(const Cubic<DoubleDouble>& cubic, std::span<const u32> units, u64 multiplier, u64 modulus,
                    PairsOut out) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(evaluate_cubic_kernel);
  kernel(cubic, units, static_cast<u32>(multiplier % modulus), static_cast<u32>(modulus), out);
}

void multiply_add(PairsOut target, DoubleDouble scale, PairsIn source, PairsIn factor, size_t count) {
  HWY_DYNAMIC_DISPATCH(multiply_add_kernel)(target, scale, source, factor, count);
}

void scale_add(PairsOut target, DoubleDouble scale, PairsIn source, size_t count) {
  HWY_DYNAMIC_DISPATCH(scale_add_kernel)(target, scale, source, count);
}

DoubleDouble dot_product(PairsIn a, PairsIn b, size_t count) {
  return HWY_DYNAMIC_DISPATCH(dot_product_kernel)(a, b, count);
}

double rough_cubic_sum(const Cubic<double>& cubic, std::span<const u32> units, u64 multiplier, u64 modulus,
                       const double* values) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(rough_cubic_sum_kernel);
  return kernel(cubic, units, static_cast<u32>(multiplier % modulus), static_cast<u32>(modulus), values);
}

double largest_magnitude(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(largest_magnitude_kernel)(values);
}

}  // namespace cbs
#endif
