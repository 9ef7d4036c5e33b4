// P_alpha of a growing lattice, and the choice of precision for it.
#pragma once

#include <vector>

#include "criteria/p_alpha/merit_state.hpp"

namespace cbs {

/// The merits, at each size, of a lattice that grows by one generator at a time, in the precision that they need.
class MeritTracker {
 public:
  using Block = LatticeBlocks::Block;

  explicit MeritTracker(const PAlphaSettings& settings) : settings_(settings), blocks_(settings.modulus()) {}

  /// Makes these the settled generators, keeping the work on a prefix that is settled already.
  void settle(const std::vector<u64>& generators);

  const LatticeBlocks& blocks() const { return blocks_; }
  const MeritState& state() const { return *state_; }
  const std::vector<Rational>& merits() const { return merits_; }
  /// The bits that cancel in the next sum, at most.
  int cancelled_bits() const { return cancelled_bits_; }
  /// Whether all generators coprime to n are equally good for the next coordinate.
  bool indifferent() const;

  /// What the next coordinate's sums are multiplied by at size s: gamma_j / n.
  Rational slope(size_t s) const;
  /// For each size, the sum over its blocks, or only over those of one entry.
  std::vector<Rational> sums(u64 generator, bool constant_blocks_only = false) const;
  /// Lower bounds on the same, from doubles.
  std::vector<double> rough_sums(u64 generator) const;
  /// The merits with one more generator.
  std::vector<Rational> merits_with(u64 generator) const;
  /// Those, combined. Only the whole of what the generator adds is rounded, to a grid well above the errors, so that
  /// generators which tie in truth come out equal.
  Rational value_with(u64 generator, std::span<const Rational> factors) const;
  /// The merits times the factors, added up, with each size's sum rounded in that way.
  Rational weighted_sum_with(u64 generator, std::span<const Rational> factors) const;

 private:
  void prepare();
  Rational rounded_sum(const Rational& sum, size_t s) const;

  const PAlphaSettings& settings_;
  LatticeBlocks blocks_;
  std::unique_ptr<MeritState> state_;
  std::vector<u64> generators_;
  std::vector<Rational> merits_;
  std::vector<double> block_scales_;  // length * max|q|
  int cancelled_bits_ = 0;
};

/// The merit of one coordinate is of the order n^-alpha, and more coordinates only add to it.
int most_cancelled_bits(const PAlphaSettings& settings);

/// Whether the first coordinates' merits are too small for 106 bits.
bool starts_wide(const PAlphaSettings& settings);

}  // namespace cbs
