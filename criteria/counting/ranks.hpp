// M_b(k) of a digital net, without its points. If the first k_j rows of its matrices have the rank r together, then its
// b^m points lie in b^r of the cells, evenly, and M_b(k) = b^m (b^(m - r) - 1).
#pragma once

#include "criteria/counting/cells.hpp"
#include "criteria/shape.hpp"

namespace cbs {

Cells rows_as_cells(const GeneratingMatrix& matrix, const Scope& scope);

/// As count_by_refinement.
void count_by_ranks(std::span<const Cells* const> columns, u64 points, const ShapeRange& range,
                    std::vector<Tally>& out);

/// The most rows, from the tops of the matrices, that are independent however they are shared among the coordinates.
size_t strength_by_ranks(const PointSet& net, const Scope& scope, size_t threads);

}  // namespace cbs
