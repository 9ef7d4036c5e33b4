// The spectral test. The points of a projection of t coordinates lie on hyperplanes that are 1/l apart at the most,
// where l is the length of the shortest vector h with h . z = 0 mod n. No lattice of n points has an l above
// sqrt(gamma_t) n^(1/t), with Hermite's constant gamma_t, and the normalized test is l over that. L'Ecuyer and Lemieux
// (2000).
#pragma once

#include <span>

#include "criteria/scope.hpp"

namespace cbs {

/// Hermite's constants are known up to here.
inline constexpr size_t kLargestSpectralOrder = 8;

/// l^2, exactly.
u128 shortest_dual_square(std::span<const u64> generators, u64 size);

class SpectralTest {
 public:
  /// Over the projections of the scope, at these sizes. Refuses points that are no lattice, and work that would take
  /// ages.
  SpectralTest(const PointSet& lattice, Scope scope, std::vector<u64> sizes);

  /// From 0 to 1, where 1 is best: the least over the sizes.
  double of(const Projection& projection) const;
  /// For each coordinate, the least of the projections that end in it.
  std::vector<double> by_dimension(size_t threads) const;
  const Scope& scope() const { return scope_; }

 private:
  Scope scope_;
  std::vector<u64> sizes_;
  std::vector<u64> generators_;
  double projections_ = 0;
};

}  // namespace cbs
