#include "support/numbers/exact.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

namespace cbs {

Rational ratio(const Integer& numerator, const Integer& denominator) {
  Rational value(numerator);
  value /= Rational(denominator);
  return value;
}

Rational dyadic(const Integer& value, int exponent) {
  const Integer scale = Integer(1) << std::abs(exponent);
  return exponent >= 0 ? Rational(value * scale) : ratio(value, scale);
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
  int exponent = static_cast<int>(msb(numerator(value))) - static_cast<int>(msb(denominator(value)));
  if (value >= dyadic(1, exponent)) ++exponent;
  return round_to_grid(value, exponent - bits);
}

double to_double(const Rational& value) { return value.convert_to<double>(); }

std::string to_fraction(const Rational& value) { return value.str(); }

Rational from_fraction(const std::string& text) {
  const auto whole = [&](const std::string& digits) {
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) {
      throw std::runtime_error("a value is not a fraction");
    }
    return Integer(digits);
  };
  const size_t slash = text.find('/');
  if (slash == std::string::npos) return whole(text);
  return ratio(whole(text.substr(0, slash)), whole(text.substr(slash + 1)));
}

std::string to_decimal(double value) { return fmt::format("{:#.12g}", value); }

}  // namespace cbs
