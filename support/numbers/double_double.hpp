// Numbers of 106 bits, each the sum of two doubles (Dekker 1971). Every operation is an IEEE one in a fixed order,
// fused multiply-adds included, so each instruction set gives the same bits.
#pragma once

namespace cbs {

struct DoubleDouble {
  double high = 0;
  double low = 0;
};

[[gnu::always_inline]] inline DoubleDouble renormalized(double high, double low) {
  const double sum = high + low;
  return {sum, low - (sum - high)};
}

[[gnu::always_inline]] inline DoubleDouble plus(DoubleDouble a, DoubleDouble b) {
  const double sum = a.high + b.high;
  const double from_b = sum - a.high;
  return renormalized(sum, (a.high - (sum - from_b)) + (b.high - from_b) + (a.low + b.low));
}

[[gnu::always_inline]] inline DoubleDouble times(DoubleDouble a, DoubleDouble b) {
  const double product = a.high * b.high;
  const double error = __builtin_fma(a.high, b.high, -product);
  return renormalized(product, __builtin_fma(a.high, b.low, __builtin_fma(a.low, b.high, error)));
}

}  // namespace cbs

// Iterations are independent. `omp simd` says so too, but GCC then keeps structs in memory and does not vectorize.
#ifdef __clang__
#define CBSEARCH_NO_OVERLAP _Pragma("clang loop vectorize(assume_safety)")
#else
#define CBSEARCH_NO_OVERLAP _Pragma("GCC ivdep")
#endif
