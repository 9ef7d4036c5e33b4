// Loops over fractions with 64-bit numerators, compiled for each instruction set.
#pragma once

#include <span>

#include "support/numbers/random.hpp"

namespace cbs {

/// out[i] = the nearest double below 1 to words[i] * 2^-bits.
void words_to_doubles(std::span<const u64> words, int bits, double* out);

/// The same for words[i] / denominator, or -1 for the very few that lie too near halfway to tell. True if there is one.
bool fractions_to_doubles(std::span<const u64> words, u64 denominator, double* out);

/// A generating matrix in any base, digit by digit: the shift first, and then each column.
struct MatrixDigits {
  u32 base;
  size_t rows;
  std::span<const double> digits;
};
/// The numerators of points first, first + 1, ..., below 2^48. Doubles hold every sum of products of digits exactly.
void dense_numerators(const MatrixDigits& matrix, u64 first, std::span<u64> out);

/// Owen's scramble in base 2. One hash holds the 63 coin flips of six levels of the tree.
void scramble_words(std::span<u64> words, RandomKey key);

}  // namespace cbs
