// sum_k q(k) w({k z / n}) for every generator z at once, with a bound on the error: the heart of fast CBC.
#pragma once

#include <vector>

#include "criteria/p_alpha/cyclic_correlation.hpp"
#include "criteria/p_alpha/merit_state.hpp"

namespace cbs {

class AllSums {
 public:
  struct AtSize {
    /// Indexed by the generator's rotation, modulo their number.
    std::vector<double> sums;
    double error = 0;
  };

  AllSums(const LatticeBlocks& blocks, std::vector<u64> sizes, const MeritState& state);

  /// In doubles. It leaves out the blocks of one entry, which are the same for every generator and can dwarf the rest.
  const std::vector<AtSize>& rough(const MeritState& state);

  /// All blocks, to about 2^-bits of n max|q|. Both arrays are cut into limbs so short that the correlations of limbs
  /// round to exact integers.
  const std::vector<AtSize>& precise(const MeritState& state, size_t bits);

 private:
  using Spectrum = CyclicCorrelation::Spectrum;

  /// Adds up the blocks of each size, given `correlate(block index)`.
  template <class Correlate, class Deliver>
  void accumulate(Correlate correlate, Deliver deliver);

  const LatticeBlocks& blocks_;
  std::vector<u64> sizes_;
  std::vector<CyclicCorrelation> transforms_;  // by block, as are the next two
  std::vector<Spectrum> w_spectra_;
  std::vector<double> w_norms_;
  Spectrum work_;
  std::vector<double> running_;
  std::vector<AtSize> results_;
};

}  // namespace cbs
