#include "sequences/words_simd.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sequences/words_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Plain loops, which the compiler vectorizes for each target: Highway 1.0 has no product of 64-bit lanes.
HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace {

constexpr size_t kHashLevels = 6;

/// On the bits of a double up to 1. Only 1 itself has all of 1's exponent bits, and the double before it is one less.
HWY_INLINE u64 below_one(u64 value) { return value - ((value + (u64{1} << 52)) >> 62); }

/// Adds the flips of the levels from `top`. Where no point has a 1 there, all take one path through the coins.
template <bool kAllZero>
HWY_INLINE void flip_levels(const u64* HWY_RESTRICT words, size_t count, RandomKey key, size_t top,
                            u64* HWY_RESTRICT flips) {
  for (size_t i = 0; i < count; ++i) {
    const u64 coins = key[words[i] >> 1 >> (63 - top)].bits();
    const u64 path = 64 | (kAllZero ? 0 : words[i] << top >> (64 - kHashLevels));
    u64 own = 0;
#pragma GCC unroll 6
    for (size_t level = 0; level < kHashLevels; ++level)
      own |= (coins >> (path >> (kHashLevels - level)) & 1) << (63 - level);
    flips[i] |= own >> top;
  }
}

constexpr size_t kDigitRun = 256;
using DigitRun = std::array<double, kDigitRun>;

/// Division of whole numbers below 2^48. Half a step is taken off, so that rounding to the nearest rounds down.
struct Divider {
  explicit Divider(u32 divisor) : base(divisor), reciprocal(1 / base), half((base - 1) / 2) {}
  HWY_INLINE double quotient(double x) const { return ((x - half) * reciprocal + 0x1.8p52) - 0x1.8p52; }

  double base;
  double reciprocal;
  double half;
};

HWY_INLINE u64 whole_number(double value) { return std::bit_cast<u64>(value + 0x1p52) - std::bit_cast<u64>(0x1p52); }

void dense_run(const MatrixDigits& matrix, u64 first, std::span<u64> out) {
  const Divider divider(matrix.base);
  const size_t count = out.size();
  const size_t columns = matrix.digits.size() / matrix.rows - 1;
  const auto entry = [&](size_t r, size_t c) { return matrix.digits[(c + 1) * matrix.rows + r]; };
  // The low digits of the index differ within the run. Once the rest takes two values at the most, it is one choice.
  std::array<DigitRun, 8> digits;  // NOLINT(*-member-init): written before it is read, as are the next two
  DigitRun rest;                   // NOLINT(*-member-init)
  DigitRun sums;                   // NOLINT(*-member-init)
  const auto origin = static_cast<double>(first);
  for (int i = 0; i < static_cast<int>(count); ++i) rest[i] = origin + i;
  size_t low = 0;
  u64 upper = first;
  for (; low < columns && rest[count - 1] - rest[0] > 1; ++low, upper /= matrix.base) {
    for (size_t i = 0; i < count; ++i) {
      const double quotient = divider.quotient(rest[i]);
      digits[low][i] = rest[i] - quotient * divider.base;
      rest[i] = quotient;
    }
  }
  std::array<std::array<double, 64>, 2> fixed{};
  for (size_t choice = 0; choice < 2; ++choice) {
    std::copy_n(matrix.digits.begin(), matrix.rows, fixed[choice].begin());
    u64 index = upper + choice;
    for (size_t c = low; c < columns && index > 0; ++c, index /= matrix.base) {
      const auto digit = static_cast<double>(index % matrix.base);
      for (size_t r = 0; r < matrix.rows; ++r) fixed[choice][r] += digit * entry(r, c);
    }
  }

  const double lowest = rest[0];
  std::array<DigitRun, 2> halves{};
  for (size_t r = 0; r < matrix.rows; ++r) {
    const double start = fixed[0][r];
    const double jump = fixed[1][r] - start;
    for (size_t i = 0; i < count; ++i) sums[i] = start + (rest[i] - lowest) * jump;
    for (size_t c = 0; c < low; ++c) {
      const double factor = entry(r, c);
      for (size_t i = 0; i < count; ++i) sums[i] += factor * digits[c][i];
    }
    DigitRun& half = halves[r < matrix.rows / 2 ? 0 : 1];
    for (size_t i = 0; i < count; ++i) half[i] = (half[i] - divider.quotient(sums[i])) * divider.base + sums[i];
  }
  const auto place = static_cast<u64>(power(matrix.base, matrix.rows - matrix.rows / 2));
  for (size_t i = 0; i < count; ++i) out[i] = whole_number(halves[0][i]) * place + whole_number(halves[1][i]);
}

}  // namespace

void dense_numerators_simd(const MatrixDigits& matrix, u64 first, std::span<u64> out) {
  for (size_t done = 0; done < out.size(); done += kDigitRun)
    dense_run(matrix, first + done, out.subspan(done, std::min(kDigitRun, out.size() - done)));
}

bool fractions_to_doubles_simd(const u64* HWY_RESTRICT words, size_t count, u64 denominator, double* HWY_RESTRICT out) {
  // The numerator and the reciprocal are each two doubles, so the quotient is good to 100 bits.
  const auto rounded = static_cast<double>(denominator);
  const auto lost = static_cast<double>(i128{denominator} - static_cast<i128>(rounded));
  const double reciprocal = 1 / rounded;
  const double correction = (__builtin_fma(-rounded, reciprocal, 1) - lost * reciprocal) * reciprocal;
  u64 any_doubt = 0;
  for (size_t i = 0; i < count; ++i) {
    const double high = std::bit_cast<double>(words[i] >> 32 | std::bit_cast<u64>(0x1p84)) - 0x1p84;
    const double low = std::bit_cast<double>((words[i] & 0xffffffff) | std::bit_cast<u64>(0x1p52)) - 0x1p52;
    const double numerator = high + low;
    const double value = numerator * reciprocal;
    const double error = __builtin_fma(numerator, reciprocal, -value) +
                         (numerator * correction + (low - (numerator - high)) * reciprocal);
    const auto above = std::bit_cast<u64>(value + (error + value * 0x1p-98));
    const auto below = std::bit_cast<u64>(value + (error - value * 0x1p-98));
    const u64 doubt = below - above;  // all ones, or none
    any_doubt |= doubt;
    out[i] = std::bit_cast<double>((below_one(above) & ~doubt) | (std::bit_cast<u64>(-1.0) & doubt));
  }
  return any_doubt != 0;
}

void words_to_doubles_simd(const u64* HWY_RESTRICT words, size_t count, double unit, double* HWY_RESTRICT out) {
  for (size_t i = 0; i < count; ++i) {
    // Each half becomes a double exactly, as the end of a significand, and their sum is the one rounding.
    const double high = std::bit_cast<double>(words[i] >> 32 | std::bit_cast<u64>(0x1p84)) - (0x1p84 + 0x1p52);
    const double low = std::bit_cast<double>((words[i] & 0xffffffff) | std::bit_cast<u64>(0x1p52));
    out[i] = std::bit_cast<double>(below_one(std::bit_cast<u64>((high + low) * unit)));
  }
}

void scramble_words_simd(std::span<u64> words, RandomKey key) {
  constexpr size_t kRun = 256;
  for (size_t begin = 0; begin < words.size(); begin += kRun) {
    const size_t count = std::min(kRun, words.size() - begin);
    u64* run = words.data() + begin;
    std::array<u64, kRun> flips{};
    u64 any = 0;
    for (size_t i = 0; i < count; ++i) any |= run[i];
    for (size_t top = 0; top < 64; top += kHashLevels) {
      if (any << top == 0) {
        flip_levels<true>(run, count, key[top], top, flips.data());
      } else {
        flip_levels<false>(run, count, key[top], top, flips.data());
      }
    }
    for (size_t i = 0; i < count; ++i) run[i] ^= flips[i];
  }
}

}  // namespace cbs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbs {

HWY_EXPORT(words_to_doubles_simd);
HWY_EXPORT(fractions_to_doubles_simd);
HWY_EXPORT(dense_numerators_simd);
HWY_EXPORT(scramble_words_simd);

void words_to_doubles(std::span<const u64> words, int bits, double* out) {
  HWY_DYNAMIC_DISPATCH(words_to_doubles_simd)(words.data(), words.size(), std::ldexp(1.0, -bits), out);
}

bool fractions_to_doubles(std::span<const u64> words, u64 denominator, double* out) {
  return HWY_DYNAMIC_DISPATCH(fractions_to_doubles_simd)(words.data(), words.size(), denominator, out);
}

void dense_numerators(const MatrixDigits& matrix, u64 first, std::span<u64> out) {
  HWY_DYNAMIC_DISPATCH(dense_numerators_simd)(matrix, first, out);
}

void scramble_words(std::span<u64> words, RandomKey key) { HWY_DYNAMIC_DISPATCH(scramble_words_simd)(words, key); }

}  // namespace cbs
#endif
