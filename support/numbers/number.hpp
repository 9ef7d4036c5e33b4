// Boost.Multiprecision's numbers, behind a class that shows nothing of them. Parsing and inlining Boost in every file
// that holds a score would double the time of a build, and no loop over points uses these.
#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstddef>
#include <string>

#include "support/numbers/integers.hpp"

namespace cbs {

enum class NumberKind { integer, rational, wide };

template <NumberKind kKind>
class Number {
 public:
  Number();
  template <std::integral Whole>
  Number(Whole value) : Number(std::is_signed_v<Whole> && i128(value) < 0, static_cast<u128>(value)) {}
  template <std::floating_point Real>
  requires(kKind == NumberKind::wide) Number(Real value) : Number() { assign(value); }
  template <NumberKind kOther>
  requires(kKind == NumberKind::rational && kOther == NumberKind::integer) Number(const Number<kOther>& whole)
      : Number() {
    assign_whole(whole);
  }
  Number(const Number& other);
  Number(Number&& other) noexcept;
  Number& operator=(const Number& other);
  Number& operator=(Number&& other) noexcept;
  ~Number();

  Number& operator+=(const Number& other);
  Number& operator-=(const Number& other);
  Number& operator*=(const Number& other);
  Number& operator/=(const Number& other);

  friend Number operator+(const Number& a, const Number& b) { return a.combined('+', b); }
  friend Number operator-(const Number& a, const Number& b) { return a.combined('-', b); }
  friend Number operator*(const Number& a, const Number& b) { return a.combined('*', b); }
  friend Number operator/(const Number& a, const Number& b) { return a.combined('/', b); }
  friend Number operator-(const Number& a) { return Number() - a; }
  friend Number abs(const Number& a) { return a < 0 ? -a : a; }
  friend bool operator==(const Number& a, const Number& b) { return a.compare(b) == 0; }
  friend std::strong_ordering operator<=>(const Number& a, const Number& b) { return a.compare(b) <=> 0; }

 private:
  friend struct NumberAccess;

  Number(bool negative, u128 twos_complement);
  void assign(long double value);
  void assign_whole(const Number<NumberKind::integer>& whole);
  Number combined(char operation, const Number& other) const;
  int compare(const Number& other) const;

  alignas(16) std::array<std::byte, kKind == NumberKind::integer ? 32 : 64> storage_;
};

extern template class Number<NumberKind::integer>;
extern template class Number<NumberKind::rational>;
extern template class Number<NumberKind::wide>;

using Integer = Number<NumberKind::integer>;
using Rational = Number<NumberKind::rational>;
/// Floating point of 256 bits, in software, so the same on every processor. A merit can be n^-alpha, down to 2^-180,
/// while the terms that cancel to it are near 1.
using Wide = Number<NumberKind::wide>;

Integer pow(const Integer& base, unsigned exponent);
Integer lcm(const Integer& a, const Integer& b);
Integer square_root(const Integer& value);
/// These two are not for negative values.
size_t bit_length(const Integer& value);
u128 low_bits(const Integer& value);
std::string integer_text(const Integer& value);

/// In lowest terms.
Integer numerator(const Rational& value);
Integer denominator(const Rational& value);
/// value * 2^exponent.
Rational dyadic(const Integer& value, int exponent);
double to_double(const Rational& value);

Wide pow(const Wide& base, int exponent);
Wide wide_pi();
double to_double(const Wide& value);
Rational to_rational(const Wide& value);

}  // namespace cbs
