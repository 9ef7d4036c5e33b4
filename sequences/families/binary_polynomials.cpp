#include "sequences/families/binary_polynomials.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <span>

#include "support/machine/cache_lock.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

bool divides(u64 divisor, u64 polynomial) {
  const int zeros = std::countl_zero(divisor);
  while (std::countl_zero(polynomial) <= zeros) polynomial ^= divisor << (zeros - std::countl_zero(polynomial));
  return polynomial == 0;
}

/// x^exponent modulo the polynomial.
u64 power_of_x(u64 exponent, u64 polynomial) {
  const int degree = static_cast<int>(std::bit_width(polynomial)) - 1;
  u64 result = 1;
  for (int bit = static_cast<int>(std::bit_width(exponent)); bit-- > 0;) {
    // A square has the same coefficients, spread out.
    for (const auto& [shift, mask] : {std::pair{16, 0x0000ffff0000ffffUL},
                                      {8, 0x00ff00ff00ff00ffUL},
                                      {4, 0x0f0f0f0f0f0f0f0fUL},
                                      {2, 0x3333333333333333UL},
                                      {1, 0x5555555555555555UL}}) {
      result = (result | result << shift) & mask;
    }
    result <<= exponent >> bit & 1;
    while (result >> degree != 0) result ^= polynomial << (static_cast<int>(std::bit_width(result)) - 1 - degree);
  }
  return result;
}

/// Whether x has the full order, 2^degree - 1, which has these prime factors.
bool is_primitive(u64 polynomial, std::span<const u64> primes) {
  const u64 order = std::bit_floor(polynomial) - 1;
  if (polynomial != 3 && (std::popcount(polynomial) % 2 == 0 || power_of_x(order, polynomial) != 1)) return false;
  return std::ranges::none_of(primes, [&](u64 prime) { return power_of_x(order / prime, polynomial) == 1; });
}

}  // namespace

u64 multiply_modulo(u64 a, u64 b, u64 modulus) {
  u64 product = 0;
  for (; b != 0; b >>= 1, a = std::min(a << 1, a << 1 ^ modulus)) product ^= a * (b & 1);
  return product;
}

u64 power_modulo(u64 base, u64 exponent, u64 modulus) {
  u64 result = 1;
  for (; exponent != 0; exponent >>= 1, base = multiply_modulo(base, base, modulus)) {
    if (exponent % 2 == 1) result = multiply_modulo(result, base, modulus);
  }
  return result;
}

std::optional<u64> proper_factor(u64 polynomial) {
  const u64 end = u64{2} << degree_of(polynomial) / 2;
  for (u64 factor = 2; factor < end; ++factor) {
    if (divides(factor, polynomial)) return factor;
  }
  return std::nullopt;
}

u64 field_generator(u64 modulus) {
  const u64 order = std::bit_floor(modulus) - 1;
  const std::vector<u64> primes = prime_factors(order);
  u64 root = 1;
  while (std::ranges::any_of(primes, [&](u64 prime) { return power_modulo(root, order / prime, modulus) == 1; }))
    ++root;
  return root;
}

std::string polynomial_text(u64 polynomial) {
  std::vector<std::string> terms;
  for (size_t power = degree_of(polynomial) + 1; power-- > 0;) {
    if (polynomial >> power & 1) terms.push_back(power > 1 ? "x^" + std::to_string(power) : power == 1 ? "x" : "1");
  }
  return join(terms, " + ");
}

std::vector<u64> irreducible_polynomials(size_t count) {
  std::vector<u64> found{2};
  for (u64 polynomial = 3; found.size() < count; polynomial += 2) {
    const auto larger = std::ranges::lower_bound(found, u64{2} << degree_of(polynomial) / 2);
    if (std::none_of(found.begin(), larger, [&](u64 factor) { return divides(factor, polynomial); })) {
      found.push_back(polynomial);
    }
  }
  return found;
}

std::vector<u64> primitive_polynomials(size_t least_degree, size_t count) {
  const auto lock = lock_caches();
  static std::map<size_t, std::vector<u64>> known;
  std::vector<u64>& found = known[least_degree];
  std::map<size_t, std::vector<u64>> primes;  // by degree
  for (u64 next = found.empty() ? (u64{1} << least_degree) + 1 : found.back() + 2; found.size() < count; next += 2) {
    std::vector<u64>& own = primes[degree_of(next)];
    if (own.empty()) own = prime_factors(std::bit_floor(next) - 1);
    if (is_primitive(next, own)) found.push_back(next);
  }
  return {found.begin(), found.begin() + static_cast<std::ptrdiff_t>(count)};
}

}  // namespace cbs
