// Points of a base-2 net, a row at a time. One run of rows is the last with one row of words added by XOR, so the
// output is written in order, with no columns to turn into rows.
#pragma once

#include <optional>

#include "sequences/point_set.hpp"

namespace cbs {

class BinaryRows {
 public:
  /// None unless every coordinate is digital in base 2, and there are enough of them to fill vectors.
  static std::optional<BinaryRows> of(const PointSet& points, u64 end);

  /// For points below that end.
  void fill(u64 first, std::span<double> rows) const;

 private:
  explicit BinaryRows(const PointSet& points);

  const PointSet* points_;
  /// A run has 2 to this power rows.
  size_t run_bits_;
  /// Row c: what is added when the number of a run carries into bit c.
  std::vector<u64> steps_;
};

}  // namespace cbs
