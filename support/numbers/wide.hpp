// Floating point of 256 bits, in software, so the same on every processor.
#pragma once

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "support/numbers/double_double.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// A merit can be n^-alpha, down to 2^-180, while the terms that cancel to it are near 1.
using Wide =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<256, boost::multiprecision::digit_base_2>,
                                  boost::multiprecision::et_off>;

/// As doubles that add up to it, the largest first.
template <size_t kWords>
std::array<double, kWords> to_words(Wide value) {
  std::array<double, kWords> words{};
  for (double& word : words) {
    word = value.convert_to<double>();
    value -= word;
  }
  return words;
}

inline DoubleDouble to_pair(const Wide& value) {
  const auto [high, low] = to_words<2>(value);
  return {high, low};
}

inline Rational to_rational(const Wide& value) {
  int exponent = 0;
  const Wide fraction = frexp(value, &exponent);
  return dyadic(ldexp(fraction, 256).convert_to<Integer>(), exponent - 256);
}

}  // namespace cbs
