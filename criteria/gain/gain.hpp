// The criterion `gain`, which gain_settings.hpp defines.
#pragma once

#include <vector>

#include "criteria/counting/counter.hpp"
#include "criteria/criterion.hpp"
#include "criteria/profiles/gain_settings.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_gain_criterion(const CriterionInput& input);

/// Finds G from cell counts, in any bases.
class GainCounter {
 public:
  GainCounter(const GainSettings& settings, size_t order);
  size_t bits_read() const { return counter_.bits_read(); }
  /// Adds each G(u, k) to energies[size * level_count() + |k|].
  void add(const Columns& columns, std::span<u128> energies) const;

 private:
  const GainSettings& settings_;
  size_t order_;
  size_t level_count_;
  Counter counter_;
};

}  // namespace cbs
