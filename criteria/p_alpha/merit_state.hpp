// A new generator z adds a multiple of (1/n) sum_k q(k) w(k z) to the merit, where q depends only on the generators
// before it. The state holds this rank's part of q, in 250 bits while the merit is too small for 106. It finds w
// afresh, which needs no other rank.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "criteria/p_alpha/weight_recursion.hpp"

namespace cbs {

/// Where blocks are spread, all ranks call absorb and sums together.
class MeritState {
 public:
  /// The blocks may be those of a larger lattice.
  MeritState(const PAlphaSettings& settings, const Blocks& lattice, bool wide);

  const PAlphaSettings& settings() const { return settings_; }
  const Blocks& lattice() const { return lattice_; }
  std::span<const Block> blocks() const { return blocks_; }
  /// This rank's, over all those blocks.
  size_t entries() const { return blocks_.back().place_of(blocks_.back().end_column); }

  bool wide() const { return words_ == kWideWords; }
  void narrow();
  /// Takes in the next generator.
  void absorb(u64 generator);
  const std::vector<u64>& generators() const { return generators_; }

  /// For each size, sum_k q(k) w(k z); or only the share of its blocks of one entry, which needs no other rank.
  std::vector<Rational> sums(u64 generator, bool constant_blocks_only) const;
  /// A short block's share of it in doubles, within kRoughError * length * max|q|.
  double rough_sum(const Block& block, u64 generator) const;
  static constexpr double kRoughError = 0x1p-42;

  double largest_q(const Block& block) const { return largest_q_[lattice_.index_of(block)]; }
  /// No sum over the block passes this, times the largest w.
  double scale_of(const Block& block) const { return largest_q(block) * static_cast<double>(block.length); }
  /// The part of q that owes nothing to the settled generators.
  double first_q() const { return recursion_ ? recursion_->constant()[0] : 1; }
  /// The sum of w over the largest size.
  Wide kernel_sum() const { return lattice_.kernel_sum(settings_, settings_.modulus()); }
  Words q_of(const Block& block, size_t column) const { return q_.from(block.place_of(column)); }
  /// Calls visit(first row, w, count) for each strip of w(k z) in a column, as long as the longest.
  void for_each_w(const Block& block, size_t column, u64 generator,
                  const std::function<void(size_t, const Words&, size_t)>& visit) const;

 private:
  /// By block.
  using Terms = std::vector<std::vector<Multiword>>;

  Terms terms_times(const Wide& scale) const;
  /// The factor f of a coordinate, from terms that are scaled for its components.
  void find_factor(size_t j, const Terms& terms, const StripPlace& at, const Words& out) const;
  /// Calls change(strip, thread) for every strip, and notes the largest q that it leaves.
  void update(const std::function<void(const StripPlace&, size_t)>& change);

  const PAlphaSettings& settings_;
  const Blocks& lattice_;
  std::span<const Block> blocks_;
  size_t words_;
  /// Under product weights, and between the components of a coordinate, q only gains a factor and needs none.
  std::optional<WeightRecursion> recursion_;
  std::vector<std::vector<Wide>> kernel_;  // by block
  Terms terms_;
  std::vector<double> largest_q_;
  BlockArray q_;
  std::vector<u64> generators_;
};

}  // namespace cbs
