// Numbers of 256 bits, as sums of doubles for the kernels.
#pragma once

#include <array>

#include "support/numbers/double_double.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// As doubles that add up to it, the largest first.
template <size_t kWords>
std::array<double, kWords> to_words(Wide value) {
  std::array<double, kWords> words{};
  for (double& word : words) {
    word = to_double(value);
    value -= word;
  }
  return words;
}

inline DoubleDouble to_pair(const Wide& value) {
  const auto [high, low] = to_words<2>(value);
  return {high, low};
}

}  // namespace cbs
