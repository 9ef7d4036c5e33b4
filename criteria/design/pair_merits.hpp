// The merits of n points whose columns are permutations, under a shift:
//
//   V = (1/n^2) sum over points a and b of prod_j (1 + gamma_j w((x_aj - x_bj) / n)) - 1
//
// In a lattice a pair's term depends on a - b alone, and this is the merit of `p-alpha`. Other columns need all n^2
// products. They are in doubles, whose operations come in the same order on every processor.
#pragma once

#include "criteria/profiles/lattice_profile.hpp"

namespace cbs {

/// What a new column x adds to the value: the sum, over kernels and over pairs, of weight(a, b) w(x_a - x_b).
struct PairCosts {
  struct Kernel {
    /// By x_a - x_b + n.
    std::vector<double> values;
    /// By a n + b. They are symmetric, and 0 where a = b.
    std::vector<double> weights;
  };

  u64 n;
  std::vector<Kernel> kernels;
};

class PairMerits {
 public:
  explicit PairMerits(std::span<const LatticeProfile> profiles);

  /// Takes in the coordinates below j, keeping the work on those that it has already.
  void settle(const PointSet& points, size_t j);
  /// The value of the next coordinate, if it has these places.
  Rational value_with(std::span<const u64> places) const;
  PairCosts costs() const;

 private:
  /// What a column adds to each profile's merit.
  std::vector<double> additions(std::span<const u64> places) const;
  void multiply_by(size_t p, size_t j);
  /// Point 0 stands for all while the columns are a lattice's. This gives each its own row.
  void leave_lattice();
  Merits merits_plus(std::span<const double> added) const;

  std::span<const LatticeProfile> profiles_;
  u64 n_;
  u64 rows_ = 1;
  std::vector<std::vector<double>> kernels_;  // by profile, as are the next three
  /// A column's own term, which is the same for every permutation.
  std::vector<double> alone_;
  /// Less 1, so that small weights keep their digits.
  std::vector<std::vector<double>> products_;
  std::vector<double> merits_;
  std::vector<CoordinatePtr> settled_;
};

}  // namespace cbs
