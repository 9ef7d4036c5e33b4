// sum_k q(k) w({k z / n}) for every generator z, where n is no prime power. The units of each divisor of n are a
// product of cyclic groups, so a block's sums are one correlation in several dimensions. Nuyens and Cools (2006).
#pragma once

#include <map>
#include <vector>

#include "criteria/blocks/fftw_plan.hpp"
#include "criteria/p_alpha/limbs.hpp"

namespace cbs {

class UnitSums {
 public:
  /// Below n max|q|, the bits that the rough sums reach.
  static constexpr int kRoughBits = 42;
  static constexpr double kBytesOfPoint = 80;

  /// A merit whose sums count so many times, and are wanted to so many bits or to the rough ones.
  struct Term {
    const MeritState* state = nullptr;
    double weight = 1;
    int bits = 0;
  };

  explicit UnitSums(const Blocks& lattice);

  /// For each generator, which must be coprime to n: a lower bound on the weighted total of its sums.
  std::vector<double> lower_bounds(std::span<const Term> terms, std::span<const u64> generators, size_t threads);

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
    /// Of each kernel that has been met: by its alpha, and the two numbers of a tent kernel.
    std::map<std::array<double, 3>, Transformed> kernels;

    Transformed transform(std::span<const double> by_entry) const;
  };
  /// A block's sums by unit, up to half the divisor.
  struct Sums {
    std::vector<double> by_unit;
    double error = 0;
  };

  static Group group_of(const Block& block);
  /// Terms with one kernel share a transform, and all share the way back.
  static Sums rough_sums(Group& group, const Block& block, std::span<const Term> terms);
  static Sums level_sums(const Group& group, const Block& block, const MeritState& state, const Limbs& limbs,
                         size_t level);
  /// Adds `unit` times a lower bound on the total of sums_of(b) over the blocks.
  void add_sums(std::span<const u64> generators, const std::function<Sums(size_t b)>& sums_of, double unit,
                size_t threads, std::span<double> bounds) const;

  class Correlation;

  std::span<const Block> blocks_;
  std::vector<Group> groups_;  // by block
};

}  // namespace cbs
