// A new coordinate adds gamma_j (1/n) sum_k q(k) w({k z / n}) to the merit, where q depends only on the coordinates
// before it: q = sum_l Gamma_(l+1) e_l, with e_l the elementary symmetric sums of their gamma w. The state holds q,
// in 256 bits while the merit is too small for 106.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "criteria/p_alpha/blocks.hpp"
#include "criteria/p_alpha/p_alpha.hpp"

namespace cbs {

class MeritState {
 public:
  using Block = LatticeBlocks::Block;
  /// Arrays over all blocks that add up to a precise one, largest first.
  using Expansion = std::vector<std::vector<double>>;

  virtual ~MeritState() = default;

  static std::unique_ptr<MeritState> make(const PAlphaSettings& settings, const LatticeBlocks& blocks, bool wide);

  virtual bool wide() const = 0;
  /// The same state in 106 bits.
  virtual std::unique_ptr<MeritState> narrowed() const = 0;
  /// Takes in the next coordinate.
  virtual void absorb(u64 generator) = 0;

  /// A block's share of sum_k q(k) w({k z / n}).
  virtual Rational sum(const Block& block, u64 generator) const = 0;
  /// The same in doubles, within kRoughError * length * max|q|.
  virtual double rough_sum(const Block& block, u64 generator) const = 0;
  static constexpr double kRoughError = 0x1p-42;

  virtual std::span<const double> rounded_q() const = 0;
  virtual std::span<const double> rounded_w() const = 0;
  virtual Expansion expanded_q() const = 0;
  virtual Expansion expanded_w() const = 0;
};

}  // namespace cbs
