#include "sequences/randomizations/permutation_scramble.hpp"

#include "sequences/digital.hpp"
#include "sequences/words_simd.hpp"

namespace cbs {
namespace {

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
  return mapped_coordinate(source, 2, kTwoTo64, [key](std::span<u64> words) { scramble_words(words, key); });
}

CoordinatePtr digit_permutation_scramble(const CoordinatePtr& source, u32 base, RandomKey key) {
  return permute_digits(source, base, key, false);
}

}  // namespace cbs
