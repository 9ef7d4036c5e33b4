// sum_k q(k) w({k z / n}) for every generator z at once, with a bound on the error: the heart of fast CBC.
#pragma once

#include <vector>

#include "criteria/blocks/block_correlation.hpp"
#include "criteria/p_alpha/limbs.hpp"

namespace cbs {

/// All ranks call each function together. Results are valid until the next call.
class AllSums {
 public:
  struct AtSize {
    /// The size's own. The sums lie as its entries do, by the generator's rotation.
    const Block* block;
    const double* sums;
    double error;
    /// What is to be added to every one of them.
    Rational left_out;
  };

  /// Below n max|q|, the bits that the rough sums reach.
  static constexpr int kRoughBits = 45;

  /// The limbs that `precise` cuts each array into.
  static Limbs limbs_for(u64 length, int bits);

  AllSums(const PAlphaSettings& settings, const MeritState& state);

  /// In doubles. It leaves out the blocks of one entry and the first q, which give the same for every generator and can
  /// dwarf the rest.
  std::vector<AtSize> rough(const MeritState& state);

  /// To more bits than that. No limb's transform is kept, since memory runs out before time does.
  std::vector<AtSize> precise(const MeritState& state, int bits);

 private:
  using Spectrum = BlockCorrelation::Spectrum;

  Spectrum spare_spectrum() const;
  /// Sets a column of running_ to the sum of the blocks up to b, given that block's own.
  std::span<double> accumulate(size_t b, size_t column, std::span<const double> sums, bool whole_numbers);
  /// `errors` are each block's own.
  std::vector<AtSize> results(const MeritState& state, const LargeArray<double>& sums, std::span<const double> errors,
                              bool has_grid) const;

  const PAlphaSettings& settings_;
  std::span<const Block> blocks_;
  std::vector<BlockCorrelation> correlations_;  // by block, as are the next two
  std::vector<Spectrum> w_spectra_;
  std::vector<double> w_norms_;
  /// By size: the sum of w over its blocks of several entries.
  std::vector<Rational> w_totals_;
  Spectrum work_;
  LargeArray<double> running_;
  LargeArray<double> collected_;
};

}  // namespace cbs
