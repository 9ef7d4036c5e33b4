// The blocks of a polynomial lattice with an irreducible modulus P of degree m. Its points are the field GF(2)[x] / P.
// The series of a / P begins with m - 1 - deg(a) zeros, so w depends only on the degree of a residue.
#pragma once

#include "criteria/blocks/blocks.hpp"

namespace cbs {

class FieldBlocks final : public Blocks {
 public:
  FieldBlocks(u64 modulus, const Team& team);

  bool cyclic() const override { return true; }
  u64 generator_turning(const Block& block, size_t column, size_t row) const override;
  u64 next_lap(const Block& block) const override;
  u64 mirror_class(u64 generator, u64 size) const override;

  std::vector<Wide> kernel_terms(const PAlphaSettings& settings, const Block& block) const override;
  Wide kernel_sum(const PAlphaSettings& settings, u64 size) const override;
  void evaluate(std::span<const Multiword> terms, const StripPlace& at, u64 generator, const Words& out) const override;

 private:
  u64 modulus_;
  size_t degree_;
  u64 root_;
  /// For each power of x below the degree, the units of column 0 times it. A product is then a sum of these.
  std::vector<u32> shifted_units_;
  std::vector<u64> column_factors_;  // what takes them to each of this rank's columns
};

}  // namespace cbs
