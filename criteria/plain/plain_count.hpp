// Cell counts by their definition, one k at a time.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "criteria/scope.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// One coordinate's cell numbers, for any number of digits.
class PlainColumn {
 public:
  PlainColumn(CoordinatePtr coordinate, size_t j, const Scope& scope);

  const CoordinatePtr& coordinate() const { return coordinate_; }
  u32 base() const { return base_; }
  const std::vector<u64>& cells(size_t digits);
  /// The fewest digits, at least one, that set all distinct values apart.
  size_t resolution();

 private:
  CoordinatePtr coordinate_;
  const Scope& scope_;
  u32 base_;
  std::map<size_t, std::vector<u64>> cells_;
  size_t resolution_ = 0;
};

/// The sum of the squared cell counts of the first `points` points.
u64 plain_squares(std::span<PlainColumn* const> columns, std::span<const size_t> k, u64 points);

}  // namespace cbs
