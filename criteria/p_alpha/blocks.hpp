// The points k/n of a lattice, grouped by their reduced denominator d. A generator permutes each block, and w is even,
// so only the units up to d/2 are kept. For n a prime power those form a cyclic group: listed as powers of one root, a
// generator rotates them, and the sums for all generators are one cyclic correlation. Nuyens and Cools (2006).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "support/integers.hpp"

namespace cbs {

class LatticeBlocks {
 public:
  struct Block {
    u64 divisor;
    /// Its place in an array over all blocks.
    size_t offset;
    size_t length;

    /// The points that each entry stands for.
    u32 multiplicity() const { return divisor > 2 ? 2 : 1; }
  };

  explicit LatticeBlocks(u64 modulus);

  /// By increasing divisor.
  const std::vector<Block>& all() const { return blocks_; }
  size_t entries() const { return units_.size(); }
  std::span<const u32> units(const Block& block) const { return {units_.data() + block.offset, block.length}; }

  bool cyclic() const { return prime_ != 0; }
  /// By how much the generator rotates the last block, if it does.
  std::optional<size_t> rotation(u64 generator) const;
  /// The same for a unit up to n/2 of a cyclic group, unchecked.
  size_t rotation_of_unit(u64 unit) const { return positions_[unit]; }

 private:
  u64 modulus_;
  u64 prime_;
  std::vector<Block> blocks_;
  std::vector<u32> units_;
  std::vector<u32> positions_;
};

/// The z <= n/2 that are coprime to n, increasing; 1 for n = 2.
template <class Unit>
void append_half_units(u64 modulus, const std::vector<u64>& primes, std::vector<Unit>& out) {
  std::vector<bool> shares_factor(modulus / 2 + 1);
  for (const u64 prime : primes) {
    for (u64 z = prime; z <= modulus / 2 && modulus % prime == 0; z += prime) shares_factor[z] = true;
  }
  for (u64 z = 1; z <= modulus / 2; ++z) {
    if (!shares_factor[z]) out.push_back(static_cast<Unit>(z));
  }
}

}  // namespace cbs
