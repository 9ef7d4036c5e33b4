#include "criteria/blocks/lattice_blocks.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/profiles/kernel_polynomial.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {

LatticeBlocks::LatticeBlocks(u64 modulus, const Team& team) : Blocks(lay_out_blocks(modulus, team), team) {
  if (const auto prime = prime_of_power(modulus)) root_ = common_root(*prime, modulus);
  for (const Block& block : all()) {
    std::vector<double>& units = first_units_.emplace_back();
    if (root_ == 0) {
      for (const u64 unit : half_units(block.divisor)) units.push_back(static_cast<double>(unit));
      continue;
    }
    const u64 step = power_mod(root_, block.columns, block.divisor);
    for (u64 unit = 1; units.size() < block.rows; unit = multiply_mod(unit, step, block.divisor))
      units.push_back(static_cast<double>(unit));
  }
  const Block& longest = all().back();
  u64 factor = power_mod(root_, longest.first_column, modulus);
  for (size_t column = longest.first_column; column < longest.end_column; ++column) {
    column_factors_.push_back(factor);
    factor = multiply_mod(factor, root_, modulus);
  }
}

Residues LatticeBlocks::residues(const Block& block, size_t column, u64 generator) const {
  const u64 factor = block.spread() ? column_factors_[column - block.first_column] : 1;
  return {first_units_[index_of(block)], multiply_mod(factor, generator, block.divisor), block.divisor};
}

u64 LatticeBlocks::generator_turning(const Block& block, size_t column, size_t row) const {
  const Residues own = residues(block, column, 1);
  const u64 unit = multiply_mod(static_cast<u64>(own.units[row]), own.multiplier, block.divisor);
  return std::min(unit, block.divisor - unit);
}

u64 LatticeBlocks::next_lap(const Block& block) const {
  return power_mod(root_, block.rows * block.columns, block.divisor);
}

u64 LatticeBlocks::mirror_class(u64 generator, u64 size) const {
  if (std::gcd(generator, size) != 1) return generator;
  const u64 inverse = inverse_mod(generator, size);
  return std::min({generator, size - generator, inverse, size - inverse});
}

std::vector<Wide> LatticeBlocks::kernel_terms(const PAlphaSettings& settings, const Block& block) const {
  return kernel_polynomial(settings, block.divisor);
}

Wide LatticeBlocks::kernel_sum(const PAlphaSettings& settings, u64 size) const { return kernel_total(settings, size); }

void LatticeBlocks::evaluate(std::span<const Multiword> terms, const StripPlace& at, u64 generator,
                             const Words& out) const {
  evaluate_polynomial(terms, residues(at.block, at.column, generator).part(at.row, at.count), out);
}

double LatticeBlocks::rough_sum(std::span<const Multiword> terms, const Block& block, u64 generator,
                                const double* values) const {
  if (terms.size() == kDistanceTerms) return Blocks::rough_sum(terms, block, generator, values);
  return rough_polynomial_sum(terms, residues(block, 0, generator), values);
}

}  // namespace cbs
