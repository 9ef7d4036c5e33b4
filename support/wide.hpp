// Floating point of 256 bits, in software, so the same on every processor.
#pragma once

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "support/exact.hpp"

namespace cbs {

/// A merit can be n^-alpha, down to 2^-180, while the terms that cancel to it are near 1.
using Wide =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<256, boost::multiprecision::digit_base_2>,
                                  boost::multiprecision::et_off>;

/// The nearest multiple of 2^exponent.
inline Rational round_to_grid(const Wide& value, int exponent) {
  return dyadic(round(ldexp(value, -exponent)).convert_to<Integer>(), exponent);
}

}  // namespace cbs
