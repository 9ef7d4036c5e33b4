// Integers and fractions of any size, and their text.
#pragma once

#include <string>

#include "support/numbers/integers.hpp"
#include "support/numbers/number.hpp"

namespace cbs {

Rational ratio(const Integer& numerator, const Integer& denominator);

Rational exactly(double value);
/// The nearest multiple of 2^exponent, and the nearest number of so many significant bits. Not for negative values.
Rational round_to_grid(const Rational& value, int exponent);
Rational round_to_bits(const Rational& value, int bits);

/// Of decimal digits only; throws std::runtime_error otherwise.
Integer parse_integer(std::string_view digits);

/// "p/q", or "p" for a whole number.
std::string to_fraction(const Rational& value);
/// Reads what to_fraction wrote of a non-negative value; throws std::runtime_error otherwise.
Rational from_fraction(const std::string& text);

/// Twelve significant digits, as in every table.
std::string to_decimal(double value);

/// Doubles that stand in for exact values are good to this, relatively. Closer comparisons are made exactly.
inline constexpr double kDoubleSlack = 1e-9;

}  // namespace cbs
