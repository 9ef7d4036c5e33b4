// C_b(k) = b^|k| M_b(k) / (n (n - 1)), where M_b(k) is the number of ordered pairs of points that share a cell.
// Wiart, Lemieux and Dong (2021).
#pragma once

#include <span>
#include <vector>

#include "criteria/counting/cells.hpp"
#include "criteria/counting/histogram_plan.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// The columns of one projection.
class Columns {
 public:
  Columns(std::span<const CellsPtr> cells, const Projection& projection, const Cells* extra = nullptr);
  std::span<const Cells* const> all() const { return {cells_.data(), size_}; }

 private:
  std::array<const Cells*, kLargestOrder> cells_{};
  size_t size_ = 0;
};

/// One C_b(k), compared exactly.
class CbValue {
 public:
  CbValue() = default;
  CbValue(const Tally& tally, const Columns& columns, u64 points);
  /// In one base, where only the number of cells matters.
  CbValue(u64 cells, u64 pairs, u64 points);

  /// What approximate() would be for those three, without making the exact value.
  static double approximate_at(u64 cells, u64 pairs, u64 points);

  double approximate() const { return approximate_; }
  Rational exact() const;
  /// b^|k| M_b(k).
  const Integer& scaled_pairs() const { return scaled_pairs_; }
  const Shape& k() const { return k_; }
  bool operator<(const CbValue& other) const;
  bool reaches(const Rational& value) const {
    return scaled_pairs_ * denominator(value) >= numerator(value) * (points_ * (points_ - 1));
  }

 private:
  Integer scaled_pairs_;
  u64 points_ = 2;
  double approximate_ = 0;
  Shape k_{};
};

/// The largest value among the tallies; of equal ones, the first.
CbValue largest_of(std::span<const Tally> tallies, const Columns& columns, u64 points);

/// Counts projections of one order, by ranks for a net, by histograms where they suit, and by refinement elsewhere.
class Counter {
 public:
  Counter(const Scope& scope, size_t order, const ShapeRange& range, std::vector<u64> sizes);

  /// The leading digits that it reads of a column's `bits`, or 0 if it reads its `digits`.
  size_t bits_read() const { return bits_read_; }

  /// One list of tallies per size, valid until this thread counts again. Shapes left out have no pairs.
  std::span<const std::span<const Tally>> count(const Columns& columns) const;

  /// The projection's value at the first size: its largest C_b(k). If that is below `known`, any of its C_b(k) may be
  /// given, which spares most of the counting in a large set.
  CbValue largest(const Columns& columns, double known = 0) const;
  /// Whether that is so.
  bool can_skip_shapes() const { return is_bounded_; }
  std::string_view method() const {
    if (by_ranks_) return "ranks";
    return plan_ != nullptr || !shapes_.empty() ? "histograms" : "refinement";
  }

 private:
  ShapeRange range_;
  std::vector<u64> sizes_;
  bool by_ranks_;
  bool is_bounded_ = false;
  const HistogramPlan* plan_ = nullptr;
  /// In another small base, the shapes with no pairs yet.
  std::vector<Tally> shapes_;
  size_t bits_read_ = 0;
};

/// counters[s][order - 1] counts the scope's shapes at size s, for each order that has any.
std::vector<std::vector<Counter>> counters_for(const Scope& scope, size_t dimensions);

}  // namespace cbs
