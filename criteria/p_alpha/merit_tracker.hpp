// P_alpha of a growing lattice, and the choice of precision for it.
#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "criteria/p_alpha/all_sums.hpp"
#include "criteria/p_alpha/unit_sums.hpp"

namespace cbs {

/// The merits, at each size, of a lattice that grows by one generator at a time, in the precision that they need.
class MeritTracker {
 public:
  MeritTracker(const PAlphaSettings& settings, const Blocks& lattice) : settings_(settings), lattice_(lattice) {}

  /// Makes these the settled generators, keeping the work on a prefix that is settled already.
  void settle(const std::vector<u64>& generators);

  const PAlphaSettings& settings() const { return settings_; }
  const Blocks& lattice() const { return lattice_; }
  bool wide() const { return state_->wide(); }
  const std::vector<Rational>& merits() const { return merits_; }

  /// Whether all generators coprime to n are equally good as the next one.
  bool indifferent() const;

  /// What the next generator's sums are multiplied by at size s: its weight over n.
  Rational slope(size_t s) const;
  /// For each size, the sum over its blocks. Where those are spread, all ranks ask for a generator's first together.
  std::vector<Rational> sums(u64 generator) const;
  /// The same for every generator, if possible to so many bits below those that cancel; with 0, in plain doubles.
  const std::vector<AllSums::AtSize>& all_sums(int spare_bits);
  /// Where no block is spread: lower bounds on the sums, from doubles.
  std::vector<double> rough_sums(u64 generator) const;
  /// For a lattice of one size that is no prime power; the bits are as for all_sums.
  UnitSums::Term unit_term(double weight, int spare_bits) const {
    return {state_.get(), weight, spare_bits > 0 ? cancelled_bits_ + spare_bits : 0};
  }
  /// The merits with one more generator.
  std::vector<Rational> merits_with(u64 generator) const;
  /// Those, combined. Only the whole of what the generator adds is rounded, to a grid well above the errors, so that
  /// generators which tie in truth come out equal.
  Rational value_with(u64 generator, std::span<const Rational> factors) const;
  /// The merits times the factors, added up, with each size's sum rounded in that way.
  Rational weighted_sum_with(u64 generator, std::span<const Rational> factors) const;

 private:
  void prepare();
  /// The coordinate that the next generator belongs to.
  size_t open_coordinate() const { return state_->generators().size() / settings_.interlacing(); }
  Rational next_weight() const;
  Rational rounded_sum(const Rational& sum, size_t s) const;

  const PAlphaSettings& settings_;
  const Blocks& lattice_;
  std::unique_ptr<MeritState> state_;
  /// The sum of the weights of the settled generators.
  double weights_ = 0;
  std::vector<Rational> merits_;
  int cancelled_bits_ = 0;
  std::optional<AllSums> transforms_;
  std::vector<AllSums::AtSize> all_sums_;
  mutable std::mutex mutex_;
  mutable std::map<u64, std::vector<Rational>> known_sums_;
};

}  // namespace cbs
