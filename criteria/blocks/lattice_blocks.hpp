// The blocks of a rank-1 lattice, on which w is a Bernoulli polynomial.
#pragma once

#include "criteria/blocks/blocks.hpp"

namespace cbs {

class LatticeBlocks final : public Blocks {
 public:
  LatticeBlocks(u64 modulus, const Team& team);

  u64 root() const { return root_; }
  bool cyclic() const override { return root_ != 0; }
  u64 generator_turning(const Block& block, size_t column, size_t row) const override;
  u64 next_lap(const Block& block) const override;
  u64 mirror_class(u64 generator, u64 size) const override;

  std::vector<Wide> kernel_terms(const PAlphaSettings& settings, const Block& block) const override;
  Wide kernel_sum(const PAlphaSettings& settings, u64 size) const override;
  void evaluate(std::span<const Multiword> terms, const StripPlace& at, u64 generator, const Words& out) const override;
  double rough_sum(std::span<const Multiword> terms, const Block& block, u64 generator,
                   const double* values) const override;

 private:
  /// A column's units times the generator, for all `rows` rows.
  Residues residues(const Block& block, size_t column, u64 generator) const;

  u64 root_ = 0;
  std::vector<std::vector<double>> first_units_;  // by block: those of column 0
  std::vector<u64> column_factors_;               // what takes them to each of this rank's columns
};

}  // namespace cbs
