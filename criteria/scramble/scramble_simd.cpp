#include "criteria/scramble/scramble_simd.hpp"

#include <array>
#include <bit>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "criteria/scramble/scramble_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Plain loops, which the compiler vectorizes for each target, in either precision.
HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

using cbs::plus;
using cbs::times;
using Tables = SmoothnessTables;

HWY_INLINE double plus(double a, double b) { return a + b; }
HWY_INLINE double times(double a, double b) { return a * b; }
HWY_INLINE DoubleDouble widened(double value) { return {value}; }
HWY_INLINE DoubleDouble widened(DoubleDouble value) { return value; }

template <class Real>
HWY_INLINE Real narrowed(DoubleDouble value) {
  if constexpr (std::is_same_v<Real, double>) {
    return value.high;
  } else {
    return value;
  }
}

template <class Real>
HWY_INLINE Real load(const double* high, const double* low, size_t i) {
  return narrowed<Real>({high[i], std::is_same_v<Real, double> ? 0 : low[i]});
}

template <class Real>
HWY_INLINE Real load(Planes planes, size_t i) {
  return load<Real>(planes.high, planes.low, i);
}

HWY_INLINE void store(double value, Planes planes, size_t i) { planes.high[i] = value; }

HWY_INLINE void store(DoubleDouble value, Planes planes, size_t i) {
  planes.high[i] = value.high;
  planes.low[i] = value.low;
}

/// (1 + a) (1 + b) - 1.
template <class Real>
HWY_INLINE Real product(Real a, Real b) {
  return plus(plus(a, b), times(a, b));
}

Planes or_zeros(Planes planes) {
  static std::array<double, kSegmentPoints> zeros{};
  return planes.high != nullptr ? planes : Planes{zeros.data(), zeros.data()};
}

/// The product, or the sum, of a word's pieces.
template <class Real, bool kMultiplies>
void join_pieces(const Tables& tables, std::span<const u64> words, Planes out) {
  const size_t count = words.size();
  constexpr size_t kPieces = std::is_same_v<Real, double> ? Tables::kRoughPieces : Tables::kPieces;
  const double* high = tables.high.data();
  const double* low = tables.low.data();
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    Real value = load<Real>(high, low, Tables::place(words[i], kPieces - 1));
#pragma GCC unroll 5
    for (size_t later = 1; later < kPieces; ++later) {
      const Real piece = load<Real>(high, low, Tables::place(words[i], kPieces - 1 - later));
      value = kMultiplies ? times(value, piece) : plus(value, piece);
    }
    store(value, out, i);
  }
}

template <class Real>
void values_in(const Tables& tables, std::span<const u64> words, Planes out) {
  const size_t count = words.size();
  if (tables.smoothness.kind == Smoothness::Kind::normal) {
    const double* high = tables.high.data();
    const double* low = tables.low.data();
    for (size_t i = 0; i < words.size(); ++i) store(load<Real>(high, low, words[i] >> (64 - kNormalDigits)), out, i);
    return;
  }
  if (tables.smoothness.kind == Smoothness::Kind::analytic) {
    join_pieces<Real, true>(tables, words, out);
    const auto scale = narrowed<Real>(tables.scale.front());
    CBSEARCH_NO_OVERLAP
    for (size_t i = 0; i < count; ++i) store(times(scale, plus(load<Real>(out, i), Real{-1})), out, i);
    return;
  }
  join_pieces<Real, false>(tables, words, out);
  const DoubleDouble* scale = tables.scale.data();
  const DoubleDouble* offset = tables.offset.data();
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const auto zeros = static_cast<size_t>(__builtin_clzll(words[i] | 1));
    store(plus(times(narrowed<Real>(scale[zeros]), load<Real>(out, i)), narrowed<Real>(offset[zeros])), out, i);
  }
}

void kernel_values_simd(const Tables& tables, std::span<const u64> words, Planes out) {
  std::array<u64, kSegmentPoints> folded;  // NOLINT(*-member-init): written before it is read
  if (tables.smoothness.symmetric) {
    for (size_t i = 0; i < words.size(); ++i) folded[i] = tent_word(words[i]);
    words = std::span(folded).first(words.size());
  }
  out.low != nullptr ? values_in<DoubleDouble>(tables, words, out) : values_in<double>(tables, words, out);
}

template <class Real>
void multiply_in_as(Planes in, double gamma, Planes phi, Planes out, size_t count) {
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) store(product(load<Real>(in, i), times(Real{gamma}, load<Real>(phi, i))), out, i);
}

void multiply_in_simd(Planes in, double gamma, Planes phi, Planes out, size_t count) {
  (out.low != nullptr ? multiply_in_as<DoubleDouble> : multiply_in_as<double>)(or_zeros(in), gamma, phi, out, count);
}

template <class Real>
DoubleDouble sum_as(Planes a, Planes b, size_t count) {
  std::array<double, kSegmentPoints> high;  // NOLINT(*-member-init): both are written before they are read
  std::array<double, kSegmentPoints> low;   // NOLINT(*-member-init)
  const Planes terms{high.data(), low.data()};
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) store(product(load<Real>(a, i), load<Real>(b, i)), terms, i);
  for (size_t half = count / 2; half > 0; half /= 2) {
    CBSEARCH_NO_OVERLAP
    for (size_t i = 0; i < half; ++i) store(plus(load<Real>(terms, i), load<Real>(terms, half + i)), terms, i);
  }
  return count == 0 ? DoubleDouble() : widened(load<Real>(terms, 0));
}

DoubleDouble sum_of_products_simd(Planes a, Planes b, bool precise, size_t count) {
  return (precise ? sum_as<DoubleDouble> : sum_as<double>)(or_zeros(a), or_zeros(b), count);
}

template <class Real, class Sum>
void add_products_as(double weight, Planes a, Planes b, Planes out, size_t count) {
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const auto own = narrowed<Sum>(widened(product(load<Real>(a, i), load<Real>(b, i))));
    store(plus(load<Sum>(out, i), times(Sum{weight}, plus(own, Sum{1}))), out, i);
  }
}

void add_products_simd(double weight, Planes a, Planes b, bool precise, Planes out, size_t count) {
  const auto add = precise
                       ? add_products_as<DoubleDouble, DoubleDouble>
                       : (out.low != nullptr ? add_products_as<double, DoubleDouble> : add_products_as<double, double>);
  add(weight, or_zeros(a), or_zeros(b), out, count);
}

template <class Real>
void fold_as(Planes sums, Planes upper, double* differences, size_t count) {
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const Real first = load<Real>(sums, i);
    const Real second = load<Real>(upper, i);
    differences[i] = widened(plus(first, times(second, Real{-1}))).high;
    store(plus(first, second), sums, i);
  }
}

void fold_halves_simd(Planes sums, Planes upper, double* differences, size_t count) {
  (sums.low != nullptr ? fold_as<DoubleDouble> : fold_as<double>)(sums, upper, differences, count);
}

void add_own_slopes(const Tables& tables, size_t a, std::span<const u64> words, const double* HWY_RESTRICT weights,
                    double* HWY_RESTRICT out) {
  if (tables.smoothness.kind == Smoothness::Kind::normal) {
    if (a > kNormalDigits) return;
    const double* slopes = tables.slopes.data() + (size_t{1} << (a - 1));
    for (size_t i = 0; i < words.size(); ++i) out[i] += weights[i] * slopes[words[i] >> 1 >> (64 - a)];
    return;
  }
  const double slope = tables.slopes[a];
  if (tables.smoothness.kind == Smoothness::Kind::analytic) {
    std::array<double, kSegmentPoints> products;  // NOLINT(*-member-init): written before it is read
    join_pieces<double, true>(tables, words, {products.data()});
    for (size_t i = 0; i < words.size(); ++i) out[i] += weights[i] * (slope * products[i]);
    return;
  }
  // With no 1 among its digits, a word counts as 63 zeros, whose rho is 1 as far as doubles tell.
  const DoubleDouble* scale = tables.scale.data();
  for (size_t i = 0; i < words.size(); ++i) out[i] += weights[i] * (slope * scale[__builtin_clzll(words[i] | 1)].high);
}

void add_slopes_simd(const Tables& tables, size_t a, std::span<const u64> words, const double* weights, double* out) {
  if (!tables.smoothness.symmetric) return add_own_slopes(tables, a, words, weights, out);
  if (a == 1) return;
  // After the tent map, digit a - 1 is the sum of digits 1 and a.
  std::array<u64, kSegmentPoints> folded;             // NOLINT(*-member-init): both are written before they are read
  std::array<double, kSegmentPoints> signed_weights;  // NOLINT(*-member-init)
  for (size_t i = 0; i < words.size(); ++i) {
    folded[i] = tent_word(words[i]) & ~(~u64{0} >> (a - 2));
    signed_weights[i] = words[i] >> 63 == 0 ? weights[i] : -weights[i];
  }
  add_own_slopes(tables, a - 1, std::span(folded).first(words.size()), signed_weights.data(), out);
}

void transform_across_simd(double* values, size_t stride, bool two_stages, size_t count) {
  double* first = values;
  double* second = values + stride;
  if (!two_stages) {
    CBSEARCH_NO_OVERLAP
    for (size_t i = 0; i < count; ++i) second[i] = std::exchange(first[i], first[i] + second[i]) - second[i];
    return;
  }
  double* third = values + 2 * stride;
  double* fourth = values + 3 * stride;
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const double lower_sum = first[i] + second[i];
    const double upper_sum = third[i] + fourth[i];
    const double lower_difference = first[i] - second[i];
    const double upper_difference = third[i] - fourth[i];
    first[i] = lower_sum + upper_sum;
    second[i] = lower_difference + upper_difference;
    third[i] = lower_sum - upper_sum;
    fourth[i] = lower_difference - upper_difference;
  }
}

/// One stride inside a vector. Adding the negated value is the subtraction that narrower vectors make.
template <int kStride, class Doubles>
HWY_INLINE hn::Vec<Doubles> within_vector([[maybe_unused]] Doubles d, hn::Vec<Doubles> x) {
#if HWY_TARGET != HWY_SCALAR
  const hn::RebindToSigned<Doubles> whole;
  if (kStride < Lanes(d)) {
    const auto lanes = Iota(whole, 0);
    const auto signs =
        BitCast(d, hn::ShiftLeft<63 - std::countr_zero(unsigned{kStride})>(And(lanes, Set(whole, kStride))));
    return Add(TableLookupLanes(x, IndicesFromVec(d, Xor(lanes, Set(whole, kStride)))), Xor(x, signs));
  }
#endif
  return x;
}

void transform_run_simd(double* values, size_t size) {
  const hn::CappedTag<double, 8> d;
  size_t stride = size >= Lanes(d) ? Lanes(d) : 1;
  for (size_t i = 0; i < size && stride > 1; i += stride)
    StoreU(within_vector<4>(d, within_vector<2>(d, within_vector<1>(d, LoadU(d, values + i)))), d, values + i);
  for (; stride < size; stride *= 4) {
    for (size_t i = 0; i < size; i += 4 * stride) transform_across_simd(values + i, stride, 4 * stride <= size, stride);
  }
}

}  // namespace
}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(kernel_values_simd);
HWY_EXPORT(multiply_in_simd);
HWY_EXPORT(sum_of_products_simd);
HWY_EXPORT(add_products_simd);
HWY_EXPORT(fold_halves_simd);
HWY_EXPORT(add_slopes_simd);
HWY_EXPORT(transform_run_simd);
HWY_EXPORT(transform_across_simd);

void kernel_values(const SmoothnessTables& tables, std::span<const u64> words, Planes out) {
  HWY_DYNAMIC_DISPATCH(kernel_values_simd)(tables, words, out);
}

void multiply_in(Planes in, double gamma, Planes phi, Planes out, size_t count) {
  HWY_DYNAMIC_DISPATCH(multiply_in_simd)(in, gamma, phi, out, count);
}

DoubleDouble sum_of_products(Planes a, Planes b, bool precise, size_t count) {
  return HWY_DYNAMIC_DISPATCH(sum_of_products_simd)(a, b, precise, count);
}

void add_products(double weight, Planes a, Planes b, bool precise, Planes out, size_t count) {
  HWY_DYNAMIC_DISPATCH(add_products_simd)(weight, a, b, precise, out, count);
}

void fold_halves(Planes sums, Planes upper, double* differences, size_t count) {
  HWY_DYNAMIC_DISPATCH(fold_halves_simd)(sums, upper, differences, count);
}

void add_slopes(const SmoothnessTables& tables, size_t a, std::span<const u64> words, const double* weights,
                double* out) {
  HWY_DYNAMIC_DISPATCH(add_slopes_simd)(tables, a, words, weights, out);
}

void transform_run(double* values, size_t size) { HWY_DYNAMIC_DISPATCH(transform_run_simd)(values, size); }

void transform_across(double* values, size_t stride, bool two_stages, size_t count) {
  HWY_DYNAMIC_DISPATCH(transform_across_simd)(values, stride, two_stages, count);
}

}  // namespace cbs
#endif
