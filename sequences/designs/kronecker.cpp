#include "sequences/designs/kronecker.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "support/numbers/primes.hpp"
#include "support/text/formula.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using Big = boost::multiprecision::uint512_t;

/// 128 bits of the step's fraction keep 64 right at every index.
CoordinatePtr rotation_by(u128 step) {
  return formula_coordinate(2, kTwoTo64, [step](u64 i) { return static_cast<u64>(i * step >> 64); });
}

u128 low_words(const Big& value) {
  const auto word = [&](unsigned shift) { return static_cast<u64>(value >> shift & Big(~u64{0})); };
  return u128{word(64)} << 64 | word(0);
}

}  // namespace

PointSet kronecker_points(size_t dimensions) {
  return make_point_set(dimensions, kIndexLimit,
                        [](size_t j) { return rotation_by(low_words(sqrt(Big(nth_prime(j)) << 256))); });
}

PointSet golden_kronecker_points(size_t dimensions) {
  // r = 1/g solves r^s (1 + r) = 1, and is found bit by bit, in fixed point.
  constexpr unsigned kBits = 192;
  const Big one = Big(1) << kBits;
  const auto is_too_large = [&](Big r) {
    Big product = one + r;
    for (size_t exponent = dimensions; exponent > 0; exponent /= 2, r = r * r >> kBits) {
      if (exponent % 2 == 1) product = product * r >> kBits;
    }
    return product > one;
  };
  Big root = 0;
  for (Big bit = one >> 1; bit != 0; bit >>= 1) root += is_too_large(root + bit) ? 0 : bit;
  Big step = one;
  return make_point_set(dimensions, kIndexLimit,
                        [&](size_t) { return rotation_by(low_words((step = step * root >> kBits) >> (kBits - 128))); });
}

PointSet kronecker_points(std::span<const std::string_view> steps) {
  return make_point_set(steps.size(), kIndexLimit, [&](size_t j) {
    const u128 step = formula_fraction(steps[j], "a step of kronecker:0.618,sqrt(2)");
    if (step == 0)
      refuse("step {} of the Kronecker sequence is a whole number, so its coordinate would be 0 throughout", j + 1);
    return rotation_by(step);
  });
}

}  // namespace cbs
