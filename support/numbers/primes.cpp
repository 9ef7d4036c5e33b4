#include "support/numbers/primes.hpp"

#include <algorithm>
#include <boost/integer/mod_inverse.hpp>

#include "support/machine/cache_lock.hpp"

namespace cbs {

std::vector<u64> prime_factors(u64 value) {
  std::vector<u64> factors;
  for (u64 p = 2; p * p <= value; ++p) {
    if (value % p == 0) factors.push_back(p);
    while (value % p == 0) value /= p;
  }
  if (value > 1) factors.push_back(value);
  return factors;
}

bool is_prime(u64 value) { return prime_of_power(value) == value; }

u64 prime_at_least(u64 value) {
  while (!is_prime(value)) ++value;
  return value;
}

std::optional<u64> prime_of_power(u64 value) {
  const std::vector<u64> factors = prime_factors(value);
  if (factors.size() != 1) return std::nullopt;
  return factors.front();
}

u32 nth_prime(size_t index) {
  const auto lock = lock_caches();
  static std::vector<u32> primes{2, 3};
  for (u32 odd = primes.back() + 2; primes.size() <= index; odd += 2) {
    size_t i = 1;
    while (primes[i] * primes[i] <= odd && odd % primes[i] != 0) ++i;
    if (primes[i] * primes[i] > odd) primes.push_back(odd);
  }
  return primes[index];
}

u64 totient(u64 value) {
  for (const u64 prime : prime_factors(value)) value = value / prime * (prime - 1);
  return value;
}

std::vector<u64> half_units(u64 modulus) {
  std::vector<bool> shares_factor(modulus / 2 + 1);
  for (const u64 prime : prime_factors(modulus)) {
    for (u64 z = prime; z <= modulus / 2; z += prime) shares_factor[z] = true;
  }
  std::vector<u64> units{1};
  for (u64 z = 2; z <= modulus / 2; ++z) {
    if (!shares_factor[z]) units.push_back(z);
  }
  return units;
}

u64 multiply_mod(u64 a, u64 b, u64 modulus) { return static_cast<u64>(u128{a} * b % modulus); }

u64 inverse_mod(u64 value, u64 modulus) {
  return static_cast<u64>(
      boost::integer::mod_inverse(static_cast<std::int64_t>(value % modulus), static_cast<std::int64_t>(modulus)));
}

u64 power_mod(u64 base, u64 exponent, u64 modulus) {
  u64 result = 1 % modulus;
  for (; exponent > 0; exponent /= 2, base = multiply_mod(base, base, modulus)) {
    if (exponent % 2 == 1) result = multiply_mod(result, base, modulus);
  }
  return result;
}

u64 common_root(u64 prime, u64 modulus) {
  if (prime == 2) return 5;
  const std::vector<u64> factors = prime_factors(prime - 1);
  for (u64 root = 2;; ++root) {
    const auto falls_short = [&](u64 factor) { return power_mod(root, (prime - 1) / factor, prime) == 1; };
    const bool lifts = modulus == prime || power_mod(root, prime - 1, prime * prime) != 1;
    if (root % prime != 0 && lifts && std::ranges::none_of(factors, falls_short)) return root;
  }
}

}  // namespace cbs
