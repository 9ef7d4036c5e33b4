// The parameters that a search chooses and a table lists, and the points they stand for.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "sequences/lattice.hpp"

namespace cbs {

enum class FamilyKind { halton, faure, lattice };

FamilyKind family_kind(std::string_view name);
std::string_view family_name(FamilyKind kind);

/// One coordinate's factor or generator, followed by any Toeplitz diagonals.
using Coefficients = std::vector<u64>;

struct Construction {
  FamilyKind family = FamilyKind::halton;
  u32 faure_base = 0;
  LatticeShape lattice;
  std::vector<Coefficients> coefficients;

  /// The `base` column of a table.
  u64 base(size_t j) const;
  /// Coordinate j, were these its coefficients.
  CoordinatePtr coordinate(size_t j, std::span<const u64> trial) const;
  PointSet points() const;
};

}  // namespace cbs
