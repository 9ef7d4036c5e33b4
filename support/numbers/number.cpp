#include "support/numbers/number.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <new>

namespace cbs {
namespace {

namespace mp = boost::multiprecision;

using BoostInteger = mp::number<mp::cpp_int_backend<>, mp::et_off>;
using BoostRational = mp::number<mp::cpp_rational_backend, mp::et_off>;
using BoostWide = mp::number<mp::cpp_bin_float<256, mp::digit_base_2>, mp::et_off>;

template <NumberKind kKind>
using Held = std::conditional_t<kKind == NumberKind::integer, BoostInteger,
                                std::conditional_t<kKind == NumberKind::rational, BoostRational, BoostWide>>;

}  // namespace

struct NumberAccess {
  template <NumberKind kKind>
  static Held<kKind>& of(const Number<kKind>& number) {
    static_assert(sizeof(Held<kKind>) <= sizeof number.storage_ && alignof(Held<kKind>) <= alignof(Number<kKind>));
    return *std::launder(reinterpret_cast<Held<kKind>*>(const_cast<std::byte*>(number.storage_.data())));
  }
};

namespace {

template <NumberKind kKind>
Held<kKind>& held(const Number<kKind>& number) {
  return NumberAccess::of(number);
}

Integer integer_from(BoostInteger value) {
  Integer number;
  held(number) = std::move(value);
  return number;
}

}  // namespace

// NOLINTBEGIN(*-member-init): Boost's constructor fills the storage
template <NumberKind kKind>
Number<kKind>::Number() {
  new (storage_.data()) Held<kKind>();
}

template <NumberKind kKind>
Number<kKind>::Number(bool negative, u128 twos_complement) {
  const u128 magnitude = negative ? 0 - twos_complement : twos_complement;
  if (magnitude < kTwoTo64) {
    new (storage_.data()) Held<kKind>(static_cast<u64>(magnitude));
  } else {
    new (storage_.data()) Held<kKind>(BoostInteger(magnitude));
  }
  if (negative) held(*this).backend().negate();
}

template <NumberKind kKind>
Number<kKind>::Number(const Number& other) {
  new (storage_.data()) Held<kKind>(held(other));
}

template <NumberKind kKind>
Number<kKind>::Number(Number&& other) noexcept {
  new (storage_.data()) Held<kKind>(std::move(held(other)));
}
// NOLINTEND(*-member-init)

template <NumberKind kKind>
Number<kKind>& Number<kKind>::operator=(const Number& other) {
  if (this != &other) held(*this) = held(other);
  return *this;
}

template <NumberKind kKind>
Number<kKind>& Number<kKind>::operator=(Number&& other) noexcept {
  held(*this) = std::move(held(other));
  return *this;
}

template <NumberKind kKind>
Number<kKind>::~Number() {
  std::destroy_at(&held(*this));
}

template <NumberKind kKind>
void Number<kKind>::assign([[maybe_unused]] long double value) {
  if constexpr (kKind == NumberKind::wide) {
    const auto shorter = static_cast<double>(value);  // which Boost takes apart in fewer steps
    held(*this) = shorter == value ? BoostWide(shorter) : BoostWide(value);
  }
}

template <NumberKind kKind>
void Number<kKind>::assign_whole([[maybe_unused]] const Integer& whole) {
  if constexpr (kKind == NumberKind::rational) held(*this) = BoostRational(held(whole));
}

template <NumberKind kKind>
Number<kKind>& Number<kKind>::operator+=(const Number& other) {
  held(*this) += held(other);
  return *this;
}

template <NumberKind kKind>
Number<kKind>& Number<kKind>::operator-=(const Number& other) {
  held(*this) -= held(other);
  return *this;
}

template <NumberKind kKind>
Number<kKind>& Number<kKind>::operator*=(const Number& other) {
  held(*this) *= held(other);
  return *this;
}

template <NumberKind kKind>
Number<kKind>& Number<kKind>::operator/=(const Number& other) {
  held(*this) /= held(other);
  return *this;
}

template <NumberKind kKind>
Number<kKind> Number<kKind>::combined(char operation, const Number& other) const {
  Number result = *this;
  switch (operation) {
    case '+': result += other; break;
    case '-': result -= other; break;
    case '*': result *= other; break;
    default: result /= other;
  }
  return result;
}

template <NumberKind kKind>
int Number<kKind>::compare(const Number& other) const {
  if constexpr (kKind == NumberKind::rational) {
    // Boost compares continued fractions, with a long division for each term that the two have in common.
    return held(numerator(*this) * denominator(other)).compare(held(numerator(other) * denominator(*this)));
  } else {
    return held(*this).compare(held(other));
  }
}

template class Number<NumberKind::integer>;
template class Number<NumberKind::rational>;
template class Number<NumberKind::wide>;

Integer pow(const Integer& base, unsigned exponent) { return integer_from(mp::pow(held(base), exponent)); }
Integer lcm(const Integer& a, const Integer& b) { return integer_from(mp::lcm(held(a), held(b))); }
Integer square_root(const Integer& value) { return integer_from(mp::sqrt(held(value))); }
size_t bit_length(const Integer& value) { return value == 0 ? 0 : mp::msb(held(value)) + 1; }
std::string integer_text(const Integer& value) { return held(value).str(); }

u128 low_bits(const Integer& value) {
  const auto word = [&](unsigned shift) { return BoostInteger((held(value) >> shift) & ~u64{0}).convert_to<u64>(); };
  return u128{word(64)} << 64 | word(0);
}

Integer numerator(const Rational& value) { return integer_from(mp::numerator(held(value))); }
Integer denominator(const Rational& value) { return integer_from(mp::denominator(held(value))); }
double to_double(const Rational& value) { return held(value).convert_to<double>(); }

Rational dyadic(const Integer& value, int exponent) {
  const Integer scale = integer_from(BoostInteger(1) << std::abs(exponent));
  return exponent >= 0 ? Rational(value * scale) : Rational(value) / scale;
}

Wide pow(const Wide& base, int exponent) {
  Wide result = 1;
  for (int i = 0; i < std::abs(exponent); ++i) result *= base;
  return exponent < 0 ? 1 / result : result;
}

Wide wide_pi() {
  // Its hexadecimal digits, since Boost's series for it is slow to compile.
  Wide fraction = 0;
  for (const u64 word :
       {0x452821e638d01377UL, 0x082efa98ec4e6c89UL, 0xa4093822299f31d0UL, 0x13198a2e03707344UL, 0x243f6a8885a308d3UL})
    fraction = (fraction + word) * 0x1p-64;
  return fraction + 3;
}

double to_double(const Wide& value) { return held(value).convert_to<double>(); }

Rational to_rational(const Wide& value) {
  int exponent = 0;
  const BoostWide fraction = frexp(held(value), &exponent);
  return dyadic(integer_from(ldexp(fraction, 256).convert_to<BoostInteger>()), exponent - 256);
}

}  // namespace cbs
