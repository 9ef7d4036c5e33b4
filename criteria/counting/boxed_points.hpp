// A projection's points in order of their coarsest boxes, so that a histogram of any shape is filled and folded one
// small part at a time.
#pragma once

#include <span>
#include <vector>

#include "criteria/shape.hpp"

namespace cbs {

/// Valid until this thread makes another.
class BoxedPoints {
 public:
  /// Of two or three columns. Unless they are `sorted`, there is one box.
  BoxedPoints(std::span<const u32* const> columns, u64 points, bool sorted);

  /// As count_below, over all the points.
  bool count(const Shape& root, size_t finest, size_t coarsest, std::vector<Tally>& out) const;

 private:
  static constexpr size_t kBoxBits = 6;

  void sort();

  std::array<const u32*, 3> columns_;
  size_t order_;
  u32 points_;
  /// The leading bits of each coordinate that make a box's number.
  size_t bits_;
  std::array<u32, (1 << kBoxBits) + 1> starts_{};
};

}  // namespace cbs
