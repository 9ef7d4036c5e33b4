#include "support/numbers/multiword_simd.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/numbers/double_double.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "support/numbers/multiword_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Highway's MulAdd is not fused on every target, and exact products need it to be. So these are plain loops, which the
// compiler vectorizes for each target once those over the words are unrolled.
HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace {

template <size_t N>
using Number = std::array<double, N>;

/// Adds `term` to `sum`, and returns what the rounding lost.
[[gnu::always_inline]] inline double add_exactly(double& sum, double term) {
  const double before = sum;
  sum = before + term;
  const double taken = sum - before;
  return (before - (sum - taken)) + (term - taken);
}

/// What one word cannot take falls through to the next.
template <size_t N>
[[gnu::always_inline]] inline void deposit(Number<N>& sum, double term, size_t word) {
#pragma GCC unroll 8
  for (size_t w = 0; w + 1 < N; ++w) {
    if (w >= word) term = add_exactly(sum[w], term);
  }
  sum[N - 1] += term;
}

template <size_t N, size_t M>
[[gnu::always_inline]] inline Number<N> product_plus(const Number<N>& a, const Number<M>& b, Number<N> sum) {
#pragma GCC unroll 32
  for (size_t pair = 0; pair < N * M; ++pair) {
    const double x = a[pair / M];
    const double y = b[pair % M];
    const size_t word = pair / M + pair % M;
    if (word + 1 == N) sum[N - 1] = __builtin_fma(x, y, sum[N - 1]);
    if (word + 1 >= N) continue;
    const double product = x * y;
    deposit(sum, product, word);
    deposit(sum, __builtin_fma(x, y, -product), word + 1);
  }
#pragma GCC unroll 8
  for (size_t word = N - 1; word > 0; --word) sum[word] = add_exactly(sum[word - 1], sum[word]);
  return sum;
}

template <size_t N>
[[gnu::always_inline]] inline Number<N> load(const Words& words, size_t i) {
  Number<N> number{};
#pragma GCC unroll 8
  for (size_t word = 0; word < N; ++word) number[word] = words.at[word][i];
  return number;
}

template <size_t N>
[[gnu::always_inline]] inline Number<N> load(const Multiword& constant, size_t /*i*/) {
  Number<N> number{};
#pragma GCC unroll 8
  for (size_t word = 0; word < N; ++word) number[word] = constant[word];
  return number;
}

/// Of b, only M words count. The arguments are copies, so that no store seems to change them.
template <size_t N, size_t M, class A, class C>
void products_plus(const Words out, const A a, const Words b, const C c, size_t count) {  // NOLINT(*-value-param)
  CBSEARCH_NO_OVERLAP
  for (size_t i = 0; i < count; ++i) {
    const Number<N> result = product_plus(load<N>(a, i), load<M>(b, i), load<N>(c, i));
#pragma GCC unroll 8
    for (size_t word = 0; word < N; ++word) out.at[word][i] = result[word];
  }
}

template <size_t M, class A, class C>
void products_plus(const Words& out, const A& a, const Words& b, const C& c, size_t count) {
  if (out.count == kNarrowWords) return products_plus<kNarrowWords, std::min(M, kNarrowWords)>(out, a, b, c, count);
  products_plus<kWideWords, M>(out, a, b, c, count);
}

template <size_t N>
void look_up(const Multiword* by_width, const u32* residues, const Words out, size_t count) {  // NOLINT(*-value-param)
  for (size_t i = 0; i < count; ++i) {
    const Number<N> number = load<N>(by_width[63 - std::countl_zero(2 * u64{residues[i]} + 1)], i);
#pragma GCC unroll 8
    for (size_t word = 0; word < N; ++word) out.at[word][i] = number[word];
  }
}

/// For magnitudes below 2^51.
[[gnu::always_inline]] inline double nearest_whole(double value) { return (value + 0x1.8p52) - 0x1.8p52; }

struct Reducer {
  explicit Reducer(const Residues& residues)
      : multiplier(static_cast<double>(residues.multiplier)),
        modulus(static_cast<double>(residues.modulus)),
        ratio(multiplier / modulus) {}

  /// The residue or the modulus less it, which w takes alike.
  [[gnu::always_inline]] double operator()(double unit) const {
    const double product = unit * multiplier;
    return std::fabs(__builtin_fma(-nearest_whole(unit * ratio), modulus, product) +
                     __builtin_fma(unit, multiplier, -product));
  }

  [[gnu::always_inline]] double distance(double unit) const {
    return modulus / 2 - std::fabs(modulus / 2 - (*this)(unit));
  }

  double multiplier;
  double modulus;
  double ratio;
};

}  // namespace

void evaluate_polynomial_simd(std::span<const Multiword> polynomial, const Residues& residues, const Words& out) {
  const Reducer reduce(residues);
  const size_t count = residues.units.size();
  const double* units = residues.units.data();
  Strip y;  // NOLINT(*-member-init): written before it is read
  if (polynomial.size() == kDistanceTerms) {
    for (size_t i = 0; i < count; ++i) y.planes[0][i] = reduce.distance(units[i]);
    products_plus<1>(out, polynomial[0], y.words(1), polynomial[1], count);
    for (const Multiword& next : polynomial.subspan(2)) products_plus<1>(out, out, y.words(1), next, count);
    return;
  }
  for (size_t i = 0; i < count; ++i) {
    const double r = reduce(units[i]);
    y.planes[0][i] = r * (reduce.modulus - r);
    y.planes[1][i] = __builtin_fma(r, reduce.modulus - r, -y.planes[0][i]);
  }
  products_plus<2>(out, polynomial[0], y.words(2), polynomial[1], count);
  for (const Multiword& coefficient : polynomial.subspan(2)) products_plus<2>(out, out, y.words(2), coefficient, count);
}

void look_up_widths_simd(std::span<const Multiword> by_width, const FieldProducts& products, const Words& out) {
  const size_t count = products.count;
  alignas(64) std::array<u32, Strip::kLength> residues{};
  for (u32 bits = products.multiplier; bits != 0; bits &= bits - 1) {
    const u32* shifted = products.shifted + static_cast<size_t>(std::countr_zero(bits)) * products.pitch;
    for (size_t i = 0; i < count; ++i) residues[i] ^= shifted[i];
  }
  if (out.count == kNarrowWords) return look_up<kNarrowWords>(by_width.data(), residues.data(), out, count);
  look_up<kWideWords>(by_width.data(), residues.data(), out, count);
}

void multiply_add_simd(const Words& out, const Words& a, const Words& b, const Words& c, size_t count) {
  products_plus<kWideWords>(out, a, b, c, count);
}

void scale_add_simd(const Words& out, const Multiword& a, const Words& b, const Words& c, size_t count) {
  products_plus<kWideWords>(out, a, b, c, count);
}

void peel_simd(const Words& numbers, const Limb& limb, std::span<double> out) {
  const double scale = limb.scale;
  const double radix = limb.radix;
  const double rounder = limb.rounded ? 0x1.8p52 : 0;
  std::ranges::fill(out, 0);
  for (size_t word = 0; word < numbers.count; ++word) {
    const double* values = numbers.at[word];
    CBSEARCH_NO_OVERLAP
    for (size_t i = 0; i < out.size(); ++i) {
      // From 2^52 on, a double has no fraction.
      const double size = std::bit_cast<double>(
          std::min(std::bit_cast<std::int64_t>(std::fabs(values[i] * scale)), std::bit_cast<std::int64_t>(0x1p52)));
      const double fraction = size - ((size + 0x1p52) - 0x1p52);
      out[i] += (fraction * std::copysign(radix, values[i]) + rounder) - rounder;
    }
  }
}

double rough_polynomial_sum_simd(std::span<const Multiword> polynomial, const Residues& residues,
                                 const double* values) {
  std::array<double, 4> c{};
  for (size_t power = 0; power < polynomial.size(); ++power) c[power] = polynomial[polynomial.size() - 1 - power][0];
  const Reducer reduce(residues);
  const std::span<const double> units = residues.units;
  long double total = 0;
  // Short runs keep the rounding error independent of the length.
  for (size_t begin = 0; begin < units.size(); begin += Strip::kLength) {
    const size_t end = std::min(units.size(), begin + Strip::kLength);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = begin; i < end; ++i) {
      const double r = reduce(units[i]);
      const double y = r * (reduce.modulus - r);
      sum += values[i] * __builtin_fma(__builtin_fma(__builtin_fma(c[3], y, c[2]), y, c[1]), y, c[0]);
    }
    total += sum;
  }
  return static_cast<double>(total);
}

double largest_magnitude_simd(std::span<const double> values) {
  // Magnitudes order as their bits do, and integer maxima vectorize.
  std::int64_t largest = 0;
  for (const double value : values) largest = std::max(largest, std::bit_cast<std::int64_t>(std::fabs(value)));
  return std::bit_cast<double>(largest);
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(evaluate_polynomial_simd);
HWY_EXPORT(look_up_widths_simd);
HWY_EXPORT(multiply_add_simd);
HWY_EXPORT(scale_add_simd);
HWY_EXPORT(peel_simd);
HWY_EXPORT(rough_polynomial_sum_simd);
HWY_EXPORT(largest_magnitude_simd);

void evaluate_polynomial(std::span<const Multiword> polynomial, const Residues& residues, const Words& out) {
  HWY_DYNAMIC_DISPATCH(evaluate_polynomial_simd)(polynomial, residues, out);
}

void look_up_widths(std::span<const Multiword> by_width, const FieldProducts& products, const Words& out) {
  HWY_DYNAMIC_DISPATCH(look_up_widths_simd)(by_width, products, out);
}

void fill_words(const Words& out, const Multiword& value, size_t count) {
  for (size_t word = 0; word < out.count; ++word) std::fill_n(out.at[word], count, value[word]);
}

void multiply_add(const Words& out, const Words& a, const Words& b, const Words& c, size_t count) {
  HWY_DYNAMIC_DISPATCH(multiply_add_simd)(out, a, b, c, count);
}

void scale_add(const Words& out, const Multiword& a, const Words& b, const Words& c, size_t count) {
  HWY_DYNAMIC_DISPATCH(scale_add_simd)(out, a, b, c, count);
}

void peel(const Words& numbers, const Limb& limb, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(peel_simd)(numbers, limb, out);
}

double rough_polynomial_sum(std::span<const Multiword> polynomial, const Residues& residues, const double* values) {
  return HWY_DYNAMIC_DISPATCH(rough_polynomial_sum_simd)(polynomial, residues, values);
}

double largest_magnitude(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(largest_magnitude_simd)(values);
}

}  // namespace cbs
#endif
