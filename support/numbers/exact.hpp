// Integers and fractions of any size, and their text.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <string>

#include "support/numbers/integers.hpp"

namespace cbs {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using Rational =
    boost::multiprecision::number<boost::multiprecision::cpp_rational_backend, boost::multiprecision::et_off>;

Rational ratio(const Integer& numerator, const Integer& denominator);
/// value * 2^exponent.
Rational dyadic(const Integer& value, int exponent);
Rational exactly(double value);
/// The nearest multiple of 2^exponent, and the nearest number of so many significant bits. Not for negative values.
Rational round_to_grid(const Rational& value, int exponent);
Rational round_to_bits(const Rational& value, int bits);
double to_double(const Rational& value);

/// "p/q", or "p" for a whole number.
std::string to_fraction(const Rational& value);
/// Reads what to_fraction wrote of a non-negative value; throws std::runtime_error otherwise.
Rational from_fraction(const std::string& text);

/// Twelve significant digits, as in every table.
std::string to_decimal(double value);

/// Doubles that stand in for exact values are good to this, relatively. Closer comparisons are made exactly.
inline constexpr double kDoubleSlack = 1e-9;

}  // namespace cbs
