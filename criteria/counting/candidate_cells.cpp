#include "criteria/counting/candidate_cells.hpp"

namespace cbs {

CandidateCells::CandidateCells(Alternatives alternatives, size_t j, const Scope& scope)
    : alternatives_(std::move(alternatives)), j_(j), scope_(scope) {
  if (alternatives_.multiples && alternatives_.count > 1 && scope.base == 2U) {
    product_.emplace(*alternatives_.multiples->unit, alternatives_.multiples->base, scope.sample.start,
                     scope.sample.largest());
  }
}

const Cells& CandidateCells::get(u64 candidate, size_t bits, u64 points) const {
  thread_local Cells cells;
  thread_local std::vector<u64> coefficients;
  if (bits > 0 && product_ && product_->reaches(bits, alternatives_.multiples->coefficients.size())) {
    coefficients = alternatives_.multiples->coefficients;
    coefficients[alternatives_.multiples->slot] = candidate;
    cells.base = 2;
    product_->leading_bits(coefficients, bits, points, scratch(cells.bits, points));
  } else {
    cells = cells_of(*alternatives_.coordinate(candidate), j_, scope_);
  }
  return cells;
}

}  // namespace cbs
