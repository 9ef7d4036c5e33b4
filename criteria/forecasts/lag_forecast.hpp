// Which shape will expose a candidate. In a large base a coordinate is nearly a rotation, so points i and i + d lie
// about as far apart as points 0 and d do. If that distance is e_j in coordinate j, the product below is the share of
// those pairs that share a cell:
//
//   M_2(k) ~ sum over lags d of 2 (n - d) prod_j max(0, 1 - 2^k_j e_j(d)).
//
// Only a dozen or so lags are close in the settled coordinates, so every shape can be forecast, to a few percent, for
// less than the price of counting one. A forecast only chooses what is counted, and never decides a result.
#pragma once

#include "criteria/counting/counter.hpp"
#include "criteria/counting/digit_product_simd.hpp"
#include "criteria/criterion.hpp"
#include "criteria/forecasts/overlap_simd.hpp"

namespace cbs {

/// The lags that are close in one or two settled coordinates, for each shape.
struct CloseLags {
  std::vector<Lag> lags;
  std::vector<OverlapSum> sums;
  /// With the candidate's bits last.
  std::vector<Shape> shapes;
};

/// For the shapes of one level. The points of a lattice are a group, in whatever order they come.
CloseLags close_lags(const Columns& settled, u64 points, size_t level, bool is_group);

struct LagSuspect {
  size_t companion;
  const Shape* k;
};

class LagForecast {
 public:
  using Suspects = std::array<LagSuspect, kOverlapLanes>;

  /// For cells in one base, and a coordinate in another.
  static bool serves(u32 base, size_t level, u64 factor_base);

  /// `lags` are those of companions 1, 2, ...; companion 0 is empty.
  LagForecast(const DigitProduct& product, u64 points, std::span<const CloseLags* const> lags);

  /// For each of up to kOverlapLanes trials, the shape with the most pairs among the companions from `first` to
  /// before `end`. None if they have no shape.
  std::optional<Suspects> suspects(std::span<const Trial> trials, size_t first, size_t end) const;

 private:
  u64 step_of(u64 candidate) const {
    return static_cast<u64>(static_cast<double>(candidate) * 0x1p48 / static_cast<double>(base_));
  }

  u64 base_;
  std::vector<u32> low_;
  std::vector<u32> high_;
  std::vector<OverlapSum> sums_;
  std::vector<LagSuspect> suspects_;  // by sum
  std::vector<size_t> ends_{0};       // of each companion's sums
};

}  // namespace cbs
