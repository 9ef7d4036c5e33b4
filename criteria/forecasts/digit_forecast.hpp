// Which shapes will expose each Halton or Faure factor, at any number of points. Coordinates are nearly independent, so
//
//   M_2(k) ~ sum over lags d of 2 (n - d) prod_j g_j(d, k_j),
//
// where g_j is the chance that points i and i + d share a cell in coordinate j. For Faure points, i + d is taken digit
// by digit. g_j depends on little but the first digit of point d that is not 0. With those digits as powers of a
// primitive root, the sum is a correlation, which gives every factor's forecast at once.
#pragma once

#include "criteria/counting/neighbourhood.hpp"

namespace cbs {

/// g for a settled coordinate.
struct LagShares {
  /// By lag: the most bits in which its points are at all likely to agree, and where its shares begin.
  std::vector<u8> reaches;
  std::vector<u32> rows;
  /// By row, and then by bits.
  std::vector<float> shares;
};

/// Whether adding a lag to an index carries, as it does where the coordinates have different bases.
enum class LagSum { carried, digitwise };

LagShares lag_shares(const Coordinate& coordinate, LagSum sum, u64 points, size_t level);

class DigitForecast {
 public:
  /// Logarithms have 16 bits.
  static constexpr u64 kLargestBase = u64{1} << 16;

  /// For the shapes of one level, and the multiples of `unit`. `neighbours` are companions 1, 2, ..., and `shares` has
  /// each of their coordinates.
  DigitForecast(const Coordinate& unit, LagSum sum, std::span<const Projection> neighbours,
                const std::map<size_t, const LagShares*>& shares, u64 points, size_t level, size_t threads);

  /// The worst shape of each companion, the worst first.
  std::vector<Suspect> suspects(u64 factor) const;

  /// For each factor, by its logarithm.
  struct Worst {
    std::vector<float> pairs;
    std::vector<std::array<u8, 3>> shapes;
  };

 private:
  /// To the base of a primitive root, with f and -f alike.
  std::vector<u32> logarithms_;
  std::vector<Worst> by_companion_;
};

}  // namespace cbs
