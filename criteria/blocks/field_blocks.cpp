#include "criteria/blocks/field_blocks.hpp"

#include <algorithm>
#include <bit>

#include "sequences/families/binary_polynomials.hpp"

namespace cbs {

FieldBlocks::FieldBlocks(u64 modulus, const Team& team)
    : Blocks(lay_out_field(std::bit_floor(modulus), team), team),
      modulus_(modulus),
      degree_(degree_of(modulus)),
      root_(field_generator(modulus)) {
  const Block& units = all().back();
  const u64 step = power_modulo(root_, units.columns, modulus);
  for (u64 unit = 1; shifted_units_.size() < units.rows; unit = multiply_modulo(unit, step, modulus))
    shifted_units_.push_back(static_cast<u32>(unit));
  for (size_t i = 0; shifted_units_.size() < degree_ * units.rows; ++i)
    shifted_units_.push_back(static_cast<u32>(multiply_modulo(shifted_units_[i], 2, modulus)));
  u64 factor = power_modulo(root_, units.first_column, modulus);
  for (size_t column = units.first_column; column < units.end_column; ++column) {
    column_factors_.push_back(factor);
    factor = multiply_modulo(factor, root_, modulus);
  }
}

u64 FieldBlocks::generator_turning(const Block& block, size_t column, size_t row) const {
  return multiply_modulo(shifted_units_[row], column_factors_[column - block.first_column], modulus_);
}

u64 FieldBlocks::next_lap(const Block& block) const {
  return power_modulo(root_, block.rows * block.columns, modulus_);
}

u64 FieldBlocks::mirror_class(u64 generator, u64 size) const {
  return std::min(generator, power_modulo(generator, size - 2, modulus_));
}

std::vector<Wide> FieldBlocks::kernel_terms(const PAlphaSettings& settings, const Block& /*block*/) const {
  return settings.digital.value().by_width(degree_);
}

Wide FieldBlocks::kernel_sum(const PAlphaSettings& settings, u64 size) const {
  const std::vector<Wide> by_width = kernel_terms(settings, all().back());
  Wide sum = by_width.front();
  for (size_t width = 1; u64{1} << width <= size; ++width) sum += by_width[width] * (u64{1} << (width - 1));
  return sum;
}

void FieldBlocks::evaluate(std::span<const Multiword> terms, const StripPlace& at, u64 generator,
                           const Words& out) const {
  const bool is_origin = at.block.divisor == 1;
  const u64 multiplier =
      is_origin ? 0 : multiply_modulo(generator, column_factors_[at.column - at.block.first_column], modulus_);
  look_up_widths(terms, {shifted_units_.data() + at.row, all().back().rows, at.count, static_cast<u32>(multiplier)},
                 out);
}

}  // namespace cbs
