// Integer types, powers and logarithms.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cbs {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
__extension__ using u128 = unsigned __int128;
__extension__ using i128 = __int128;
using std::size_t;

inline constexpr u128 kTwoTo64 = u128{1} << 64;

/// The caller keeps the result below 2^128.
constexpr u128 power(u64 base, size_t exponent) {
  u128 result = 1;
  for (size_t i = 0; i < exponent; ++i) result *= base;
  return result;
}

/// The largest m with base^m <= limit, for limit <= 2^64.
constexpr size_t floor_log(u64 base, u128 limit) {
  size_t exponent = 0;
  for (u128 next = base; next <= limit; next *= base) ++exponent;
  return exponent;
}

/// The number of digits of `value`; zero has none.
constexpr size_t digit_count(u64 base, u64 value) { return value == 0 ? 0 : floor_log(base, value) + 1; }

/// How many digits of a fraction fit a 64-bit numerator.
constexpr size_t full_precision(u64 base) { return floor_log(base, kTwoTo64); }

constexpr bool is_power_of(u64 base, u64 value) { return power(base, floor_log(base, value)) == value; }

constexpr u64 reversed_bits(u64 word) {
  u64 reversed = 0;
  for (size_t bit = 0; bit < 64; ++bit) reversed = reversed << 1 | (word >> bit & 1);
  return reversed;
}

constexpr u64 ceil_div(u64 value, u64 divisor) { return (value + divisor - 1) / divisor; }

constexpr u64 round_up(u64 value, u64 multiple) { return ceil_div(value, multiple) * multiple; }

}  // namespace cbs
