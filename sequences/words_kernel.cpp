#include "sequences/words_kernel.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sequences/words_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Plain loops, which the compiler vectorizes for each target: Highway 1.0 has no product of 64-bit lanes.
HWY_BEFORE_NAMESPACE();
namespace cbs::HWY_NAMESPACE {
namespace {

constexpr size_t kHashLevels = 6;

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

}  // namespace

void words_to_doubles_kernel(const u64* HWY_RESTRICT words, size_t count, double unit, double* HWY_RESTRICT out) {
  for (size_t i = 0; i < count; ++i) {
    // Each half becomes a double exactly, as the end of a significand, and their sum is the one rounding.
    const double high = std::bit_cast<double>(words[i] >> 32 | std::bit_cast<u64>(0x1p84)) - (0x1p84 + 0x1p52);
    const double low = std::bit_cast<double>((words[i] & 0xffffffff) | std::bit_cast<u64>(0x1p52));
    // Only 1 itself has all of 1's exponent bits, and the double before it is one less.
    const auto value = std::bit_cast<u64>((high + low) * unit);
    out[i] = std::bit_cast<double>(value - ((value + (u64{1} << 52)) >> 62));
  }
}

void scramble_words_kernel(std::span<u64> words, RandomKey key) {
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

HWY_EXPORT(words_to_doubles_kernel);
HWY_EXPORT(scramble_words_kernel);

void words_to_doubles(std::span<const u64> words, int bits, double* out) {
  HWY_DYNAMIC_DISPATCH(words_to_doubles_kernel)(words.data(), words.size(), std::ldexp(1.0, -bits), out);
}

void scramble_words(std::span<u64> words, RandomKey key) { HWY_DYNAMIC_DISPATCH(scramble_words_kernel)(words, key); }

}  // namespace cbs
#endif
