// In base 2, 2^|k| G(u, k) is the sum of the squared Walsh coefficients whose deepest bits are k. A bank holds the
// settled coordinates' part of every such Walsh function, packed for the kernel. A lane that is asked to hold what it
// held for the last open coordinate is not packed again.
#pragma once

#include <array>

#include "criteria/gain/gain.hpp"
#include "criteria/gain/walsh_simd.hpp"

namespace cbs {

class WalshBank {
 public:
  struct Lane {
    /// The caller's name for the projection.
    size_t owner = 0;
    /// The settled coordinates' share of |k|.
    size_t level = 0;
  };

  struct Group {
    /// The candidate's bits that go with every lane.
    size_t bits = 0;
    size_t used = 0;
    std::array<Lane, kWalshLanes> lanes{};
    std::array<double, kWalshLanes> weights{};
  };

  explicit WalshBank(const GainSettings& settings);

  static bool serves(const GainSettings& settings, size_t order);

  /// Empties the bank, and forgets the functions of coordinates that are no longer settled.
  void reopen(std::span<const CellsPtr> settled);
  void add(const Projection& others, size_t owner, double weight);

  const std::vector<Group>& groups() const { return groups_; }
  size_t bits() const { return bits_; }
  void functions_of(const Cells& cells, Aligned<u32>& out) const {
    walsh_functions(cells.bits.data(), bits_, layout_, out);
  }

  /// A group's share of the criterion, in doubles.
  double estimate(size_t group, const Aligned<u32>& functions) const;
  /// Adds squared coefficients to energies[(owner * sizes + size) * level_count + |k|].
  void add_energies(size_t group, const Aligned<u32>& functions, std::span<u128> energies) const;

 private:
  const u32* differences(size_t group, const Aligned<u32>& functions) const;
  struct SettledFunctions {
    CellsPtr cells;
    /// No other cells have had it, as they may have had the address.
    u64 serial = 0;
    Aligned<u32> words;
  };

  const SettledFunctions& settled_functions(size_t j);
  /// Returns its group's index; the lane is the last one used.
  size_t new_lane(size_t bits, const Lane& lane, double weight);

  const GainSettings& settings_;
  WordLayout layout_;
  size_t bits_ = 0;
  /// By the candidate's bits: the weight of each size and function.
  std::array<std::vector<double>, kMostWalshBits + 1> function_weights_;
  /// By the settled coordinates' share of |k|.
  std::vector<double> level_weights_;
  std::vector<SettledFunctions> settled_functions_;  // by coordinate
  u64 serials_ = 0;
  std::vector<Group> groups_;
  std::vector<Aligned<u32>> packed_;  // by group; kept between openings
  /// What is packed: for each lane, the serial and function of each factor as one number, and zeros up to the order.
  std::vector<u64> contents_;
  std::array<size_t, kMostWalshBits + 1> filling_{};
};

}  // namespace cbs
