// A point set is a list of coordinates, each of which yields exact fractions for any run of indices.
#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kMostDimensions = 100'000;
/// Every base in use has a power between this and 2^64, so that indices below it have exact 64-bit fractions.
inline constexpr u64 kIndexLimit = u64{1} << 48;
inline constexpr u64 kLargestBase = u64{1} << 21;

class Coordinate {
 public:
  Coordinate(u32 base, u128 denominator) : base_(base), denominator_(denominator) {}
  virtual ~Coordinate() = default;

  /// The base it was built in, or 2 if it has none.
  u32 base() const { return base_; }
  /// At most 2^64.
  u128 denominator() const { return denominator_; }

  /// The numerators of points first, first + 1, ...
  virtual void numerators(u64 first, std::span<u64> out) const = 0;
  /// The nearest doubles below 1.
  virtual void doubles(u64 first, std::span<double> out) const;
  /// floor(x * parts), exactly, for parts <= 2^64.
  void cells(u64 first, u128 parts, std::span<u64> out) const;

 private:
  u32 base_;
  u128 denominator_;
};

using CoordinatePtr = std::shared_ptr<const Coordinate>;

/// A coordinate whose numerator is `formula(index)`.
template <class Formula>
CoordinatePtr formula_coordinate(u32 base, u128 denominator, Formula formula) {
  class ByFormula final : public Coordinate {
   public:
    ByFormula(u32 own_base, u128 whole, Formula rule) : Coordinate(own_base, whole), rule_(std::move(rule)) {}
    void numerators(u64 first, std::span<u64> out) const override {
      for (size_t i = 0; i < out.size(); ++i) out[i] = rule_(first + i);
    }

   private:
    Formula rule_;
  };
  return std::make_shared<ByFormula>(base, denominator, std::move(formula));
}

/// A coordinate whose numerator over `parts` is `map(cell of source)`. A map that takes a span changes a run in place.
template <class Map>
CoordinatePtr mapped_coordinate(CoordinatePtr source, u32 base, u128 parts, Map map) {
  class Mapped final : public Coordinate {
   public:
    Mapped(CoordinatePtr from, u32 own_base, u128 whole, Map rule)
        : Coordinate(own_base, whole), from_(std::move(from)), rule_(std::move(rule)) {}
    void numerators(u64 first, std::span<u64> out) const override {
      from_->cells(first, denominator(), out);
      if constexpr (std::is_invocable_v<Map, std::span<u64>>) {
        rule_(out);
      } else {
        for (u64& value : out) value = rule_(value);
      }
    }

   private:
    CoordinatePtr from_;
    Map rule_;
  };
  return std::make_shared<Mapped>(std::move(source), base, parts, std::move(map));
}

/// Fills `out` from index `first`, for a coordinate in which setting bit c of an index changes x to join(c)(x).
/// at(index) is its value anywhere. Each aligned run doubles from its first point, in loops that vectorize.
template <class At, class Join>
void fill_by_doubling(u64 first, std::span<u64> out, At at, Join join) {
  while (!out.empty()) {
    const size_t run = std::bit_floor(std::min<u64>(out.size(), first == 0 ? out.size() : first & (0 - first)));
    u64* values = out.data();
    values[0] = at(first);
    for (size_t half = 1, c = 0; half < run; half *= 2, ++c) {
      const auto step = join(c);
      for (size_t i = 0; i < half; ++i) values[half + i] = step(values[i]);
    }
    first += run;
    out = out.subspan(run);
  }
}

/// The cell of one point.
u64 cell_at(const Coordinate& coordinate, u64 index, u128 parts);

struct PointSet {
  std::vector<CoordinatePtr> coordinates;
  /// Indices below this exist.
  u64 size = kIndexLimit;

  size_t dimensions() const { return coordinates.size(); }
};

template <class MakeCoordinate>
PointSet make_point_set(size_t dimensions, u64 size, MakeCoordinate make) {
  PointSet points{{}, size};
  for (size_t j = 0; j < dimensions; ++j) points.coordinates.push_back(make(j));
  return points;
}

/// Points first, ..., first + count - 1, one after another.
std::vector<double> point_rows(const PointSet& points, u64 first, size_t count);
/// The same into memory of the caller's, as many as it holds.
void fill_rows(const PointSet& points, u64 first, std::span<double> rows, size_t threads = 1);

}  // namespace cbs
