#include "sequences/randomizations/permutation_scramble.hpp"

#include "sequences/digital.hpp"

namespace cbs {
namespace {

/// One hash holds the 63 coin flips of six levels of the tree.
u64 nested_bits(u64 bits, RandomKey key) {
  constexpr size_t kLevels = 6;
  u64 flips = 0;
  for (size_t top = 0; top < 64; top += kLevels) {
    const u64 coins = key[top][top == 0 ? 0 : bits >> (64 - top)].bits();
    u64 node = 1;
    for (size_t place = top; place < std::min<size_t>(top + kLevels, 64); ++place) {
      flips |= (coins >> node & 1) << (63 - place);
      node = 2 * node + (bits >> (63 - place) & 1);
    }
  }
  return bits ^ flips;
}

CoordinatePtr permute_digits(const CoordinatePtr& source, u32 base, RandomKey key, bool nested) {
  const size_t count = full_precision(base);
  return mapped_coordinate(source, base, power(base, count), [=](u64 numerator) {
    Digits digits = to_digits(numerator, base, count);
    u64 prefix = 0;
    for (size_t r = 0; r < count; ++r) {
      const RandomKey permutation = key[r][nested ? prefix : 0];
      prefix = prefix * base + digits[r];
      digits[r] = static_cast<u32>(permutation.permute(digits[r], base));
    }
    return from_digits(digits, base, count);
  });
}

}  // namespace

CoordinatePtr nested_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  if (base != 2) return permute_digits(source, base, key, true);
  return mapped_coordinate(source, 2, kTwoTo64, [key](u64 bits) { return nested_bits(bits, key); });
}

CoordinatePtr digit_permutation_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  return permute_digits(source, base, key, false);
}

}  // namespace cbs
