// How q follows from the factors f of the settled coordinates, under any weights. A kind of weights holds the sums U_l
// over its projections of each order l, which coordinate j changes by
//
//   U_l += f_j sum over nu of coefficient(j, nu) U_(l - nu),
//
// so that q is a sum of multiples of them. Product weights need one sum, over all orders. A single projection needs
// none, since its factors are found again from their generators.
#pragma once

#include "criteria/blocks/block_array.hpp"

namespace cbs {

class WeightRecursion {
 public:
  WeightRecursion(const PAlphaSettings& settings, const Blocks& lattice, size_t words);

  /// The part of q that the next coordinate has alone, and which is the same at every point.
  const Multiword& constant() const { return constant_; }
  void narrow();

  /// Prepares to take in the next coordinate. Returns the coordinates whose factors that needs, increasing.
  const std::vector<size_t>& open_next();
  /// Takes it in at a strip, given those factors there, and writes the q of the coordinate after it.
  void take_in(const StripPlace& at, std::span<Strip> factors, const Words& q) const;

 private:
  /// The constant plus multiples of the sums.
  struct Combination {
    Multiword constant{};
    std::vector<std::pair<size_t, Multiword>> multiples = {};
  };
  /// By sum: what a coordinate's factor multiplies.
  struct Pass {
    size_t coordinate;
    std::vector<Combination> growth;
  };
  struct Kind {
    const ProjectionWeights* weights;
    /// U_l is held times Gamma_l, or the last one that is not zero, since l! overflows doubles and their product does
    /// not.
    std::vector<Wide> scales = {1};
    std::vector<BlockArray> sums = {};
    std::vector<Pass> passes = {};
    /// Its part of q, but for the constant.
    std::vector<Multiword> shares = {};
  };

  static Pass pass_of(const Kind& kind, size_t j);
  /// Those of the next coordinate, over its leading weight.
  void find_shares();
  Words factor_of(size_t j, std::span<Strip> factors) const;
  void advance(const Kind& kind, const StripPlace& at, std::span<Strip> factors) const;

  const PAlphaSettings& settings_;
  const Blocks& lattice_;
  size_t words_;
  size_t settled_ = 0;
  std::vector<Kind> kinds_;
  Multiword constant_{};
  Multiword fade_less_one_;
  /// Each projection without the next coordinate, and its share.
  std::vector<std::pair<std::span<const size_t>, Multiword>> singles_;
  std::vector<size_t> needed_;
};

}  // namespace cbs
