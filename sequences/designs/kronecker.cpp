#include "sequences/designs/kronecker.hpp"

#include "support/numbers/number.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/formula.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// 128 bits of the step's fraction keep 64 right at every index.
CoordinatePtr rotation_by(u128 step) {
  return formula_coordinate(2, kTwoTo64, [step](u64 i) { return static_cast<u64>(i * step >> 64); });
}

}  // namespace

PointSet kronecker_points(size_t dimensions) {
  return make_point_set(dimensions, kIndexLimit, [](size_t j) {
    return rotation_by(low_bits(square_root(nth_prime(j) * pow(Integer(2), 256))));
  });
}

PointSet golden_kronecker_points(size_t dimensions) {
  // r = 1/g solves r^s (1 + r) = 1, and is found bit by bit, in fixed point.
  constexpr unsigned kBits = 192;
  const Integer one = pow(Integer(2), kBits);
  const auto is_too_large = [&](Integer r) {
    Integer product = one + r;
    for (size_t exponent = dimensions; exponent > 0; exponent /= 2, r = r * r / one) {
      if (exponent % 2 == 1) product = product * r / one;
    }
    return product > one;
  };
  Integer root = 0;
  for (Integer bit = one / 2; bit != 0; bit /= 2) root += is_too_large(root + bit) ? 0 : bit;
  Integer step = one;
  return make_point_set(dimensions, kIndexLimit, [&](size_t) {
    step = step * root / one;
    return rotation_by(low_bits(step / power(2, kBits - 128)));
  });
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
