// A new coordinate adds gamma_j (1/n) sum_k q(k) w({k z / n}) to the merit, where q depends only on the coordinates
// before it: q = sum_l Gamma_(l+1) e_l, with e_l the elementary symmetric sums of their gamma w. The state holds this
// rank's part of q, in 250 bits while the merit is too small for 106. It finds w afresh, which needs no other rank.
#pragma once

#include <span>
#include <vector>

#include "criteria/p_alpha/blocks.hpp"
#include "criteria/p_alpha/settings.hpp"
#include "support/machine/large_array.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {

/// Where blocks are spread, all ranks call absorb and sums together.
class MeritState {
 public:
  /// The blocks may be those of a larger lattice.
  MeritState(const PAlphaSettings& settings, const LatticeBlocks& lattice, bool wide);

  const LatticeBlocks& lattice() const { return lattice_; }
  std::span<const Block> blocks() const { return blocks_; }
  /// This rank's, over all those blocks.
  size_t entries() const { return blocks_.back().place_of(blocks_.back().end_column); }

  bool wide() const { return words_ == kWideWords; }
  void narrow();
  /// Takes in the next coordinate.
  void absorb(u64 generator);

  /// For each size, sum_k q(k) w({k z / n}); or only the share of its blocks of one entry, which needs no other rank.
  std::vector<Rational> sums(u64 generator, bool constant_blocks_only) const;
  /// A short block's share of it in doubles, within kRoughError * length * max|q|.
  double rough_sum(const Block& block, u64 generator) const;
  static constexpr double kRoughError = 0x1p-42;

  double largest_q(const Block& block) const { return largest_q_[index_of(block)]; }
  /// No sum over the block passes this, times the largest w.
  double scale_of(const Block& block) const { return largest_q(block) * static_cast<double>(block.length); }
  /// What q is before any coordinate.
  double first_q() const { return first_q_[0]; }
  Words q_of(const Block& block, size_t column) const { return view(q_).from(block.place_of(column)); }
  /// Calls visit(first row, w, count) for each strip of w({k z / n}) in a column, as long as the longest.
  void for_each_w(const Block& block, size_t column, u64 generator,
                  const std::function<void(size_t, const Words&, size_t)>& visit) const;

 private:
  /// One array for each word.
  using Array = std::vector<LargeArray<double>>;

  size_t index_of(const Block& block) const { return static_cast<size_t>(&block - blocks_.data()); }
  Words view(const Array& array) const;
  Array filled(const Multiword& value) const;
  void absorb_by_order(u64 generator, const Wide& gamma);
  /// Calls change(place, w, count) for every strip, and notes the largest q that it leaves. w is times `scale`.
  void update(u64 generator, const Wide& scale, const std::function<void(size_t, const Words&, size_t)>& change);

  const PAlphaSettings& settings_;
  const LatticeBlocks& lattice_;
  std::span<const Block> blocks_;
  size_t words_;
  Multiword first_q_;
  std::vector<std::vector<Wide>> polynomials_;  // by block, as are the next two
  std::vector<std::vector<Multiword>> polynomial_words_;
  std::vector<double> largest_q_;
  Array q_;
  /// e_l for l from 1, times scales_[l].
  std::vector<Array> symmetric_;
  std::vector<Wide> scales_;
  size_t absorbed_ = 0;
};

}  // namespace cbs
