// Loops over 64-bit fractions, compiled for each instruction set.
#pragma once

#include <span>

#include "support/random.hpp"

namespace cbs {

/// out[i] = the nearest double below 1 to words[i] * 2^-bits.
void words_to_doubles(std::span<const u64> words, int bits, double* out);

/// Owen's scramble in base 2. One hash holds the 63 coin flips of six levels of the tree.
void scramble_words(std::span<u64> words, RandomKey key);

}  // namespace cbs
