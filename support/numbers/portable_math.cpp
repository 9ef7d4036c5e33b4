#include "support/numbers/portable_math.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cbs {
namespace {

/// The first part has few enough bits that its product with an exponent is exact.
constexpr double kLn2High = 0x1.62e42feep-1;
constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

}  // namespace

double portable_log(double x) {
  int exponent = 0;
  std::frexp(x * std::numbers::sqrt2, &exponent);
  const double near_one = std::ldexp(x, 1 - exponent);
  // log y = 2 atanh((y - 1) / (y + 1)), whose argument is below 0.172.
  const double z = (near_one - 1) / (near_one + 1);
  double series = 0;
  for (int odd = 23; odd > 0; odd -= 2) series = series * z * z + 1.0 / odd;
  return (exponent - 1) * kLn2High + ((exponent - 1) * kLn2Low + 2 * z * series);
}

double portable_exp(double x) {
  x = std::clamp(x, -800.0, 800.0);
  const double twos = std::floor(x * std::numbers::log2e + 0.5);
  const double rest = (x - twos * kLn2High) - twos * kLn2Low;
  double series = 1;
  for (int term = 15; term > 0; --term) series = 1 + series * rest / term;
  return std::ldexp(series, static_cast<int>(twos));
}

}  // namespace cbs
