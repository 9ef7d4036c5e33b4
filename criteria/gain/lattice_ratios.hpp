// The gain of a pair of lattice coordinates depends only on the ratio of their generators, so each ratio is valued
// once. Its cell counts are sums of floor((r i + c) / n), which Euclid's algorithm gives in O(log n) steps.
#pragma once

#include <atomic>
#include <vector>

#include "criteria/gain/gain.hpp"

namespace cbs {

class LatticeRatios {
 public:
  static bool serves(const GainSettings& settings);
  explicit LatticeRatios(const GainSettings& settings);

  /// The pair's G, weighted by size and depth, for a ratio coprime to n. Threads may ask at once.
  double value(u64 ratio) { return value_up_to(ratio, known_.size() - 1); }

  /// Adds its G at each size and level exactly, as GainCounter does from the points.
  void add_energies(u64 ratio, std::span<u128> energies) const;

 private:
  /// Calls visit(level, coefficient) for each Haar coefficient at size s, which is a whole number.
  template <class Visit>
  void for_each_coefficient(u64 ratio, size_t s, Visit visit) const;
  double value_up_to(u64 ratio, size_t s);
  double value_at(u64 ratio, size_t s) const;

  const GainSettings& settings_;
  /// By size and ratio: the sum over the sizes up to it, or 0 if it is not known yet.
  std::vector<std::vector<std::atomic<double>>> known_;
  std::vector<double> level_weights_;
};

}  // namespace cbs
