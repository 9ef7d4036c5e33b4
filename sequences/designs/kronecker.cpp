#include "sequences/designs/kronecker.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "support/primes.hpp"

namespace cbs {

PointSet kronecker_points(size_t dimensions) {
  using Big = boost::multiprecision::uint512_t;
  return make_point_set(dimensions, kIndexLimit, [](size_t j) {
    // 128 bits of the fraction keep 64 right at every index.
    const Big root = sqrt(Big(nth_prime(j)) << 256);
    const auto word = [&](unsigned shift) { return static_cast<u64>(root >> shift & Big(~u64{0})); };
    const u128 step = u128{word(64)} << 64 | word(0);
    return formula_coordinate(2, kTwoTo64, [step](u64 i) { return static_cast<u64>(i * step >> 64); });
  });
}

}  // namespace cbs
