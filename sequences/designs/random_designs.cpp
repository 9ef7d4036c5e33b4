#include "sequences/designs/random_designs.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

u64 nearer_to(u64 n, u64 below, u64 above) { return n - below <= above - n ? below : above; }

u32 base_for(u64 parts) { return parts >= 2 && parts <= kLargestBase ? static_cast<u32>(parts) : 2; }

}  // namespace

PointSet monte_carlo_points(size_t dimensions, RandomKey key) {
  return make_point_set(dimensions, kIndexLimit, [&](size_t j) {
    return formula_coordinate(2, kTwoTo64, [own = key[j]](u64 i) { return own[i].bits(); });
  });
}

PointSet jittered_points(size_t dimensions, u64 n, RandomKey key) {
  if (dimensions > floor_log(2, kIndexLimit))
    refuse("a jittered sample needs at least 2^s points; use fewer dimensions");
  auto side = static_cast<u64>(std::llround(std::pow(static_cast<double>(n), 1 / static_cast<double>(dimensions))));
  if (power(side, dimensions) > n) --side;
  if (power(side, dimensions) != n) {
    const auto above = static_cast<u64>(std::min<u128>(power(side + 1, dimensions), ~u64{0}));
    refuse("a jittered sample in {} dimensions has m^{} points, and {} is no such number; the nearest is -n {}",
           dimensions, dimensions, n,
           side == 1 ? above : nearer_to(n, static_cast<u64>(power(side, dimensions)), above));
  }
  return make_point_set(dimensions, n, [&](size_t j) {
    const auto period = static_cast<u64>(power(side, j));
    return jittered_coordinate(base_for(side), side, key[j], [=](u64 i) { return i / period % side; });
  });
}

PointSet latin_hypercube_points(size_t dimensions, u64 n, RandomKey key) {
  return make_point_set(dimensions, n, [&](size_t j) {
    return jittered_coordinate(2, n, key[j][0], [n, order = key[j][1]](u64 i) { return order.permute(i, n); });
  });
}

PointSet orthogonal_array_points(size_t dimensions, u64 n, RandomKey key) {
  const u64 least = prime_at_least(std::max<u64>(dimensions - 1, 2));
  u64 p = std::max(static_cast<u64>(std::sqrt(static_cast<double>(n))), least);
  while (!is_prime(p)) --p;
  if (p * p != n) {
    const u64 next = prime_at_least(p + 1);
    refuse(
        "an orthogonal array in {} dimensions has p^2 points, for a prime p >= {}, and {} is no such number; the "
        "nearest is -n {}",
        dimensions, least, n, n < p * p ? p * p : nearer_to(n, p * p, next * next));
  }
  return make_point_set(dimensions, n, [&](size_t j) {
    return jittered_coordinate(base_for(p), p, key[j][0], [p, j, levels = key[j][1]](u64 i) {
      return levels.permute(j == 1 ? i % p : (i / p + (j == 0 ? 0 : j - 1) * (i % p)) % p, p);
    });
  });
}

}  // namespace cbs
