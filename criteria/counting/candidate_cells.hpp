// The cells of a candidate's points, made on demand.
#pragma once

#include <optional>

#include "criteria/counting/cells.hpp"
#include "criteria/counting/digit_product_simd.hpp"
#include "criteria/methods/racing.hpp"
#include "criteria/scope.hpp"

namespace cbs {

/// Makes the cells of candidates, by the vector kernel where it applies. Nothing is kept per candidate: making a
/// column again costs less than counting it once.
class CandidateCells {
 public:
  CandidateCells(Alternatives alternatives, size_t j, const Scope& scope, size_t threads);

  /// Good for the first `points` points and `bits` leading digits; with bits = 0, complete.
  /// Valid until this thread asks again.
  const Cells& get(u64 candidate, size_t bits, u64 points) const;

  /// Where the candidates are its multiples.
  const Coordinate& unit() const { return *alternatives_.multiples.value().unit; }
  /// There is one for several multiples, if the criterion has one base.
  const DigitProduct& product() const { return product_.value(); }

 private:
  Alternatives alternatives_;
  size_t j_;
  const Scope& scope_;
  std::optional<DigitProduct> product_;
};

}  // namespace cbs
