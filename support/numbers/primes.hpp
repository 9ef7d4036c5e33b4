// Primes and modular arithmetic.
#pragma once

#include <optional>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// The distinct prime factors, increasing. By trial division: meant for values up to 2^48.
std::vector<u64> prime_factors(u64 value);
bool is_prime(u64 value);
u64 prime_at_least(u64 value);
/// p, if value = p^m with m >= 1.
std::optional<u64> prime_of_power(u64 value);
/// 2, 3, 5, ... for index 0, 1, 2, ..., below kMostDimensions.
u32 nth_prime(size_t index);

/// Euler's: how many residues are coprime to the value.
u64 totient(u64 value);
/// The z <= n/2 that are coprime to n, increasing; 1 for n <= 2.
std::vector<u64> half_units(u64 modulus);

u64 multiply_mod(u64 a, u64 b, u64 modulus);
/// Of a number coprime to the modulus.
u64 inverse_mod(u64 value, u64 modulus);
u64 power_mod(u64 base, u64 exponent, u64 modulus);

/// Its powers and their negatives are all the units of every power of the prime up to the modulus. For an
/// odd prime, its powers alone are.
u64 common_root(u64 prime, u64 modulus);

}  // namespace cbs
