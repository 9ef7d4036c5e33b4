// Counting points into a histogram costs about a cycle each, while halving a histogram costs a cycle per dozens of
// cells. So a plan counts into a few histograms that are finer than any shape asked for, and folds those, one bit at
// a time, down to every shape.
#pragma once

#include <vector>

#include "criteria/shape.hpp"

namespace cbs {

/// Whether 16-bit counters serve. Counts must stay positive as int16, for the sum of their squares.
constexpr bool fits_short_counts(u64 points) { return points < 32768; }

struct HistogramPlan {
  static constexpr u32 kUnwanted = ~u32{0};

  /// Sums out one bit of the latest histogram of `level + 1` bits. Cell indices hold the first coordinate's bits
  /// highest.
  struct Fold {
    u8 level;
    u8 bit;
    /// The index in `shapes` of the result.
    u32 output;
  };

  struct Root {
    Shape k;
    u8 level;
    u32 output;
    std::vector<Fold> folds;
  };

  size_t order = 0;
  std::vector<Root> roots;
  /// The shapes asked for, with no pairs yet.
  std::vector<Tally> shapes;
};

/// Whether base-2 histograms suit these shapes: they must be neither too many nor mostly empty.
bool suits_histograms(size_t order, const ShapeRange& range, u64 points);

/// The cheapest plan found, kept for the life of the process.
const HistogramPlan& histogram_plan(size_t order, const ShapeRange& range, u64 points);

}  // namespace cbs
