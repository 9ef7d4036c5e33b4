// Which shapes the sieve tries, and in which order. A shape is likelier to expose a candidate when its cells in the
// settled coordinates are crowded already, and cheaper when it takes fewer bits from the candidate.
#pragma once

#include "criteria/counting/neighbourhood.hpp"
#include "criteria/max/sieve_simd.hpp"

namespace cbs {

/// Of one or two settled coordinates.
struct SettledCounts {
  std::vector<Tally> tallies;
  CbValue largest;
};

SettledCounts count_settled(const Counter& counter, const Columns& columns, u64 points);

struct SieveOrder {
  /// Between rounds the surviving candidates are packed into fresh batches.
  std::vector<std::vector<SieveShape>> rounds;
  /// For each companion, how crowded its own cells are.
  std::vector<double> crowding;
};

/// Shapes of one level. `counts` are those of companions 1, 2, ...; companion 0 is empty.
SieveOrder sieve_order(const Neighbourhood& neighbourhood, std::span<const SettledCounts* const> counts, u64 points,
                       size_t level);

}  // namespace cbs
