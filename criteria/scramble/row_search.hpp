// The left scramble of one coordinate, row by row.
//
// With the other coordinates fixed, each variance is linear in this one's phi. So is the logarithm of their geometric
// mean, to first order, and the tangent lies above it, so whatever lowers the one lowers the other. All profiles of a
// kernel and all sizes then merge into one weight for each point. phi is a sum over the digits a of s_a times a slope
// that depends on the digits before, so row a decides one term, and a Walsh-Hadamard transform over the cells of those
// digits values every choice of that row.
#pragma once

#include "criteria/scramble/products.hpp"
#include "sequences/families/scramble.hpp"

namespace cbs {

class RowSearch {
 public:
  explicit RowSearch(const Products& products) : products_(products), kernels_(products.kernels().size()) {}

  /// `before` and `after` are the products over the other coordinates. factors[p][m] multiplies that variance in the
  /// cost.
  void prepare(const GeneratingMatrix& net, size_t j, const Products::Layer& before, const Products::Layer& after,
               const ShiftVariances& factors, size_t threads);

  struct Found {
    /// As the scramble family has them.
    Coefficients coefficients;
    /// What the coordinate adds to the weighted sum of the variances.
    double cost = 0;
  };

  /// Any start but 0 dictates the first rows, which have little say in their own terms and much in later ones. It stops
  /// at a row that would cost less than `negligible` on average, were it random. Threads may call it at once.
  Found best_rows(size_t start, double negligible, size_t threads) const;

 private:
  /// By the digits y of a point that are independent, the first in the lowest bit.
  struct KernelWeights {
    bool is_used = false;
    /// 2^t + y: the sum of the weights in a cell of t digits, and the difference between its two halves.
    Aligned<double> sums;
    Aligned<double> differences;
    /// By index, and then by y, each with room for 106 bits.
    Aligned<double> by_index;
    Aligned<double> folded;
  };

  void find_basis(const GeneratingMatrix& net);
  void fold_weights(KernelWeights& own, bool precise, size_t threads) const;
  double transform_slopes(size_t a, size_t digits, bool is_new, std::span<const u64> words, double negligible,
                          std::span<double> costs, size_t threads) const;

  const Products& products_;
  size_t j_ = 0;
  /// Of the largest size that has a say.
  size_t columns_ = 0;
  /// The net's rows that are independent of those before them.
  std::vector<size_t> basis_rows_;
  /// Each of its rows, as a sum of those.
  std::array<u64, kScrambleRows> net_rows_{};
  /// The index of the point whose y has only this bit.
  std::vector<u64> indices_;
  std::vector<KernelWeights> kernels_;
};

}  // namespace cbs
