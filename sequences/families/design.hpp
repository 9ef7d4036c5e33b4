// A design has n points, and each of its columns is a permutation of 0, ..., n - 1, over n. A row of its table is:
//
//   a generator z from 1 to n/2   the column i z mod n. If z shares the factor g with n, that would take each value g
//                                 times, so floor(i g / n) is added
//   0, and then n places          those places
//   0 alone                       one of the first n/2 columns, with its points in a fixed pseudo-random order
#pragma once

#include <set>

#include "sequences/families/construction.hpp"

namespace cbs {

inline constexpr u64 kMostDesignPoints = u64{1} << 30;

const Family& design_family();

/// With no columns yet.
Construction blank_design(u64 n);

/// The places of its points in one coordinate.
std::vector<u64> places_of(const Coordinate& coordinate, u64 n);

/// Cuts a design short, or gives it further columns without a search: the unused generators in a fixed pseudo-random
/// order, and then the reordered copies.
Construction design_of_dimensions(Construction design, size_t dimensions);

/// Refuses a design that is no lattice.
Construction design_as_lattice(const Construction& design);

/// Columns that are equal but for a shift or a mirror put their pair on a line.
class UsedColumns {
 public:
  explicit UsedColumns(u64 n);

  /// Once all that exist have been used, they are all free again.
  void add(std::span<const u64> places);
  bool has(std::span<const u64> places) const { return used_.contains(standard_form(places)); }
  /// These places, unless they have been used. Then pseudo-random ones for column j, which have not.
  std::vector<u64> unused(std::vector<u64> places, size_t j) const;

 private:
  static std::vector<u64> standard_form(std::span<const u64> places);

  std::set<std::vector<u64>> used_;
  /// (n - 1)! / 2, or more than any design has dimensions.
  u64 existing_ = 1;
};

}  // namespace cbs
