// Which shapes will expose each Halton factor, at any number of points. Digits in different bases are independent, so
//
//   M_2(k) ~ sum over lags d of 2 (n - d) prod_j g_j(d, k_j),
//
// where g_j is the chance that points i and i + d share a cell in coordinate j. That depends on little but the first
// digit of d that is not 0, times the factor. With those digits as powers of a primitive root, the sum is a
// correlation, which gives every factor's forecast at once. A forecast only chooses what is counted, and never decides
// a result.
#pragma once

#include "criteria/max/standings.hpp"

namespace cbs {

/// g for a settled coordinate.
struct LagShares {
  /// By lag: the most bits in which its points are at all likely to agree, and where its shares begin.
  std::vector<u8> reaches;
  std::vector<u32> rows;
  /// By row, and then by bits.
  std::vector<float> shares;
};

LagShares lag_shares(const Coordinate& coordinate, u64 points, size_t level);

class HaltonForecast {
 public:
  /// Whether the open coordinate and its first companions have different bases, and a forecast pays.
  static bool applies(const OpenCoordinate& open, const Neighbourhood& neighbourhood, size_t companions, u64 points);

  /// For the shapes of one level. `neighbours` has every coordinate of those companions.
  HaltonForecast(const OpenCoordinate& open, const Neighbourhood& neighbourhood,
                 const std::map<size_t, const LagShares*>& neighbours, size_t companions, u64 points, size_t level);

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
