#include "criteria/p_alpha/blocks.hpp"

#include <algorithm>

#include "support/primes.hpp"

namespace cbs {
namespace {

/// Its powers and their negatives are all the units of every power of the prime.
u64 common_root(u64 prime) {
  if (prime == 2) return 5;
  const std::vector<u64> factors = prime_factors(prime - 1);
  for (u64 root = 2;; ++root) {
    const auto falls_short = [&](u64 factor) { return power_mod(root, (prime - 1) / factor, prime) == 1; };
    const bool lifts = power_mod(root, prime - 1, prime * prime) != 1;
    if (root % prime != 0 && lifts && std::ranges::none_of(factors, falls_short)) return root;
  }
}

std::vector<u64> divisors_of(u64 value) {
  std::vector<u64> divisors;
  for (u64 d = 1; d * d <= value; ++d) {
    if (value % d != 0) continue;
    divisors.push_back(d);
    if (d * d != value) divisors.push_back(value / d);
  }
  std::ranges::sort(divisors);
  return divisors;
}

}  // namespace

LatticeBlocks::LatticeBlocks(u64 modulus) : modulus_(modulus), prime_(prime_of_power(modulus).value_or(0)) {
  const std::vector<u64> primes = prime_factors(modulus);
  const u64 root = cyclic() ? common_root(prime_) : 0;
  units_.reserve(modulus / 2 + 1);
  for (const u64 divisor : divisors_of(modulus)) {
    const size_t offset = units_.size();
    if (divisor <= 2) {
      units_.push_back(static_cast<u32>(divisor - 1));
    } else if (cyclic()) {
      const u64 length = divisor / prime_ * (prime_ - 1) / 2;
      for (u64 t = 0, unit = 1; t < length; ++t, unit = unit * root % divisor) {
        units_.push_back(static_cast<u32>(std::min(unit, divisor - unit)));
      }
    } else {
      append_half_units(divisor, primes, units_);
    }
    blocks_.push_back({divisor, offset, units_.size() - offset});
  }
  if (!cyclic()) return;
  positions_.resize(modulus / 2 + 1);
  u32 position = 0;
  for (const u32 unit : units(blocks_.back())) positions_[unit] = position++;
}

std::optional<size_t> LatticeBlocks::rotation(u64 generator) const {
  if (!cyclic() || generator % prime_ == 0) return std::nullopt;
  return positions_[std::min(generator, modulus_ - generator)];
}

}  // namespace cbs
