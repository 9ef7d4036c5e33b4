// sum_k q(k) w({k z / n}) for every generator z, where n is no prime power. The units of each divisor of n are a
// product of cyclic groups, so a block's sums are one correlation in several dimensions. Nuyens and Cools (2006).
#pragma once

#include <vector>

#include "criteria/p_alpha/fftw_plan.hpp"
#include "criteria/p_alpha/limbs.hpp"

namespace cbs {

class UnitSums {
 public:
  /// Below n max|q|, the bits that the rough sums reach.
  static constexpr int kRoughBits = 42;

  explicit UnitSums(const MeritState& state);

  /// For each generator, which must be coprime to n: a lower bound on its sum, good to so many bits or to the rough
  /// ones.
  std::vector<double> lower_bounds(const MeritState& state, std::span<const u64> generators, int bits,
                                   size_t threads) const;

 private:
  using Spectrum = LargeArray<std::complex<double>>;

  struct Transformed {
    Spectrum spectrum;
    double norm = 0;
  };
  struct Group {
    /// By place in the grid of exponents: the unit, or its negative if that is smaller, and its entry in the block.
    std::vector<u32> units;
    std::vector<u32> entries;
    FftwPlan forward;
    FftwPlan backward;
    size_t spectrum_size = 0;
    Transformed w;

    Transformed transform(std::span<const double> by_entry) const;
  };
  /// A block's sums by unit, up to half the divisor.
  struct Sums {
    std::vector<double> by_unit;
    double error = 0;
  };

  static Group group_of(const MeritState& state, const Block& block);
  /// Of the rough sums without `limbs`, and otherwise of one level.
  Sums sums_of(const MeritState& state, const Block& block, const std::optional<Limbs>& limbs, size_t level) const;

  std::vector<Group> groups_;  // by block
};

}  // namespace cbs
