// Local antithetic sampling, after Owen (2008). The reflection of order k keeps a coordinate's first k digits and flips
// the rest, and a fold joins a net with its reflection.
#pragma once

#include <string_view>
#include <vector>

#include "sequences/point_set.hpp"

namespace cbs {

enum class FoldKind {
  /// One fold, of all coordinates, in cells that hold one point each.
  reflection,
  /// One fold per coordinate, in the same cells.
  box,
  /// In two dimensions, one fold for every shape of cell that holds one point.
  monomial,
};

FoldKind fold_kind(std::string_view name);

/// The m for which a net of base^m points folds into n; refuses any other n.
size_t net_exponent(FoldKind kind, u32 base, size_t dimensions, u64 n);

/// Folds the base^m points from `first`; the result begins at index 0.
PointSet folded(const PointSet& net, FoldKind kind, u64 first, size_t m);

}  // namespace cbs
