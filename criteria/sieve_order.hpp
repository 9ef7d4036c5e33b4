// Which shapes the sieve tries, and in which order. A shape is likelier to expose a candidate when its cells in the
// settled coordinates are crowded already, and cheaper when it takes fewer bits from the candidate.
#pragma once

#include <map>
#include <vector>

#include "criteria/company.hpp"
#include "criteria/kernels/sieve.hpp"

namespace cbs {

/// The counts of settled coordinates, alone and in pairs. They serve every opening whose window holds them.
class SettledCounts {
 public:
  struct Counts {
    std::vector<CellsPtr> of;  // keeps the addresses in the key from being reused
    std::vector<Tally> tallies;
    CbValue largest;
  };

  const Counts& get(std::span<const CellsPtr> settled, const Projection& projection, size_t size_index,
                    const Counter& counter, u64 points);
  /// Forgets what has not been asked for since the last call.
  void sweep();

 private:
  using Key = std::tuple<const Cells*, const Cells*, size_t>;
  std::map<Key, Counts> current_;
  std::map<Key, Counts> previous_;
};

struct SieveOrder {
  /// The level of every shape.
  size_t level = 0;
  /// Between rounds the surviving candidates are packed into fresh batches.
  std::vector<std::vector<SieveShape>> rounds;
  /// For each companion, how crowded its own cells are.
  std::vector<double> crowding;
};

/// Has no rounds where the sieve does not apply or would not pay.
SieveOrder sieve_order(const Scope& scope, const Company& company, size_t candidates, size_t size_index,
                       std::span<const Counter> counters, SettledCounts& counts);

}  // namespace cbs
