#include "criteria/plain/merit_stream_simd.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/plain/merit_stream_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {

void stream_terms_simd(std::span<const u64> residues, u64 n, std::span<const DoubleDouble> polynomial,
                       StreamRun& terms) {
  const auto whole = static_cast<double>(n);
  const size_t count = residues.size();
  std::fill_n(terms.high.begin(), count, polynomial.front().high);
  std::fill_n(terms.low.begin(), count, polynomial.front().low);
  for (const DoubleDouble coefficient : polynomial.subspan(1)) {
    CBSEARCH_NO_OVERLAP
    for (size_t i = 0; i < count; ++i) {
      const double r = std::bit_cast<double>(residues[i] | std::bit_cast<u64>(0x1p52)) - 0x1p52;
      const double y = r * (whole - r);
      const DoubleDouble value =
          plus(times({terms.high[i], terms.low[i]}, {y, __builtin_fma(r, whole - r, -y)}), coefficient);
      terms.high[i] = value.high;
      terms.low[i] = value.low;
    }
  }
  std::fill(terms.high.data() + count, terms.high.data() + kStreamRun, 0);
  std::fill(terms.low.data() + count, terms.low.data() + kStreamRun, 0);
}

DoubleDouble stream_products_simd(const StreamRun& source, const StreamRun& terms, StreamRun& target) {
  StreamRun added;  // NOLINT(*-member-init): written before it is read
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < kStreamRun; ++i) {
    const DoubleDouble product = times({source.high[i], source.low[i]}, {terms.high[i], terms.low[i]});
    const DoubleDouble sum = plus({target.high[i], target.low[i]}, product);
    added.high[i] = product.high;
    added.low[i] = product.low;
    target.high[i] = sum.high;
    target.low[i] = sum.low;
  }
  for (size_t half = kStreamRun / 2; half > 0; half /= 2) {
    CBSEARCH_NO_OVERLAP
    for (size_t i = 0; i < half; ++i) {
      const DoubleDouble sum = plus({added.high[i], added.low[i]}, {added.high[half + i], added.low[half + i]});
      added.high[i] = sum.high;
      added.low[i] = sum.low;
    }
  }
  return {added.high[0], added.low[0]};
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(stream_terms_simd);
HWY_EXPORT(stream_products_simd);

void stream_terms(std::span<const u64> residues, u64 n, std::span<const DoubleDouble> polynomial, StreamRun& terms) {
  HWY_DYNAMIC_DISPATCH(stream_terms_simd)(residues, n, polynomial, terms);
}

DoubleDouble stream_products(const StreamRun& source, const StreamRun& terms, StreamRun& target) {
  return HWY_DYNAMIC_DISPATCH(stream_products_simd)(source, terms, target);
}

}  // namespace cbs
#endif
