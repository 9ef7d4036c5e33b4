#include "support/numbers/exact.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

namespace cbs {

Rational ratio(const Integer& numerator, const Integer& denominator) {
  Rational value(numerator);
  value /= Rational(denominator);
  return value;
}

Rational exactly(double value) {
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return dyadic(static_cast<std::int64_t>(std::ldexp(fraction, 53)), exponent - 53);
}

Rational round_to_grid(const Rational& value, int exponent) {
  const Rational scaled = value * dyadic(1, -exponent);
  return dyadic((2 * numerator(scaled) + denominator(scaled)) / (2 * denominator(scaled)), exponent);
}

Rational round_to_bits(const Rational& value, int bits) {
  if (value == 0) return value;
  int exponent = static_cast<int>(bit_length(numerator(value))) - static_cast<int>(bit_length(denominator(value)));
  if (value >= dyadic(1, exponent)) ++exponent;
  return round_to_grid(value, exponent - bits);
}

Integer parse_integer(std::string_view digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos)
    throw std::runtime_error("a value is not a fraction");
  Integer whole;
  for (constexpr size_t kWord = 18; !digits.empty(); digits.remove_prefix(std::min(kWord, digits.size()))) {
    const std::string part(digits.substr(0, kWord));
    whole = whole * power(10, part.size()) + std::stoull(part);
  }
  return whole;
}

std::string to_fraction(const Rational& value) {
  const Integer below = denominator(value);
  return integer_text(numerator(value)) + (below == 1 ? "" : "/" + integer_text(below));
}

Rational from_fraction(const std::string& text) {
  const size_t slash = text.find('/');
  if (slash == std::string::npos) return parse_integer(text);
  return ratio(parse_integer(text.substr(0, slash)), parse_integer(text.substr(slash + 1)));
}

std::string to_decimal(double value) { return fmt::format("{:#.12g}", value); }

}  // namespace cbs
