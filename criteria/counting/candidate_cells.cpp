#include "criteria/counting/candidate_cells.hpp"

#include <bit>

#include "criteria/counting/small_base_simd.hpp"

namespace cbs {

CandidateCells::CandidateCells(Alternatives alternatives, size_t j, const Scope& scope, size_t threads)
    : alternatives_(std::move(alternatives)), j_(j), scope_(scope) {
  if (alternatives_.multiples && alternatives_.count > 1 && scope.base && !scope.by_ranks()) {
    product_.emplace(*alternatives_.multiples->unit, alternatives_.multiples->base, scope.sample.start,
                     scope.sample.largest(), threads);
  }
}

const Cells& CandidateCells::get(u64 candidate, size_t bits, u64 points) const {
  thread_local Cells cells;
  thread_local std::vector<u64> coefficients;
  const u32 base = scope_.base.value_or(2);
  const auto parts = static_cast<u64>(power(base, bits));
  if (bits > 0 && product_ && product_->reaches(parts, alternatives_.multiples->coefficients.size())) {
    coefficients = alternatives_.multiples->coefficients;
    coefficients[alternatives_.slot] = candidate;
    cells.base = base;
    product_->find_cells(coefficients, parts, points, scratch(cells.bits, points));
    // In a base such as 4, leading bits are lower corners of cells, where floats are exact too.
    if (!std::has_single_bit(base)) cells_to_centres({cells.bits.data(), points}, parts);
  } else {
    cells = cells_of(*alternatives_.coordinate(candidate), j_, scope_);
  }
  return cells;
}

}  // namespace cbs
