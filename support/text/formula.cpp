#include "support/text/formula.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <charconv>

#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using Quad =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<128, boost::multiprecision::digit_base_2>,
                                  boost::multiprecision::et_off>;

Quad whole_power(Quad base, u64 exponent) {
  Quad result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) result *= base;
  }
  return result;
}

Quad raised(const Quad& base, const Quad& exponent) {
  if (abs(exponent) < 1e18 && exponent == floor(exponent)) {
    const Quad result = whole_power(base, abs(exponent).convert_to<u64>());
    return exponent < 0 ? 1 / result : result;
  }
  if (base == 0) return exponent > 0 ? Quad(0) : std::numeric_limits<Quad>::infinity();
  return abs(exponent) == 0.5 ? raised(sqrt(base), 2 * exponent) : exp(exponent * log(base));
}

Quad factorial(Quad x) {
  constexpr int kSmall = 200;
  if (!(x > -1)) return std::numeric_limits<Quad>::quiet_NaN();
  Quad product = 1;
  if (x <= kSmall && x == floor(x)) {
    for (; x > 1; x -= 1) product *= x;
    return product;
  }
  // Stirling's series, whose next term is below 2^-75 from here on.
  while (x < kSmall) product *= x += 1;
  const Quad y = 1 / (x * x);
  const Quad series = (Quad(1) / 12 - y * (Quad(1) / 360 - y * (Quad(1) / 1260 - y / 1680))) / x;
  return sqrt(2 * boost::math::constants::pi<Quad>() * x) * exp(x * (log(x) - 1) + series) / product;
}

/// Bounds the recursion below.
constexpr size_t kLongestFormula = 200;

class FormulaReader {
 public:
  FormulaReader(std::string_view text, std::string_view flag, u64 argument)
      : whole_(text), rest_(text), flag_(flag), argument_(argument) {}

  Quad value() {
    if (whole_.size() > kLongestFormula) fail();
    Quad result = sum();
    if (!rest_.empty()) fail();
    return result;
  }

 private:
  [[noreturn]] void fail() const {
    refuse(
        "{}: cannot read {}; give a number, a list such as 1,0.1,0.01, a formula such as 1/j^2, or for weights @FILE",
        flag_, quote(whole_));
  }

  bool accept(std::string_view symbol) {
    if (!same_name(rest_.substr(0, symbol.size()), symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  Quad sum() {
    Quad result = product();
    while (accept("+") || rest_.starts_with('-')) result += product();  // a minus is left for the term's sign
    return result;
  }

  Quad product() {
    for (Quad result = signed_power();;) {
      if (accept("*")) {
        result *= signed_power();
      } else if (accept("/")) {
        result /= signed_power();
      } else {
        return result;
      }
    }
  }

  Quad signed_power() {
    if (accept("-")) return -signed_power();
    Quad base = atom();
    if (accept("!")) base = factorial(base);
    return accept("^") || accept("**") ? raised(base, signed_power()) : base;
  }

  Quad enclosed() {
    Quad inner = sum();
    if (!accept(")")) fail();
    return inner;
  }

  Quad atom() {
    if (accept("sqrt(")) return sqrt(enclosed());
    if (accept("exp(")) return exp(enclosed());
    if (accept("log(") || accept("ln(")) return log(enclosed());
    if (accept("(")) return enclosed();
    if (accept("pi")) return boost::math::constants::pi<Quad>();
    if (accept("j") || accept("l") || accept("n")) return argument_;
    double number = 0;
    const auto result = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (result.ec != std::errc()) fail();
    rest_.remove_prefix(static_cast<size_t>(result.ptr - rest_.data()));
    return number;
  }

  std::string_view whole_;
  std::string_view rest_;
  std::string_view flag_;
  Quad argument_;
};

}  // namespace

long double formula_value(std::string_view text, std::string_view flag, u64 argument) {
  // Through 64 bits, since long doubles have more on some machines.
  using Extended =
      boost::multiprecision::number<boost::multiprecision::cpp_bin_float<64, boost::multiprecision::digit_base_2>,
                                    boost::multiprecision::et_off>;
  return Extended(FormulaReader(text, flag, argument).value()).convert_to<long double>();
}

u128 formula_fraction(std::string_view text, std::string_view flag) {
  const Quad value = FormulaReader(text, flag, 0).value();
  if (!(abs(value) < 1e18)) refuse("{} must be a finite number, not {}", flag, quote(text));
  const Quad high = ldexp(value - floor(value), 64);
  return u128{floor(high).convert_to<u64>()} << 64 | floor(ldexp(high - floor(high), 64)).convert_to<u64>();
}

}  // namespace cbs
