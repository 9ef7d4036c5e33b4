// The settled coordinates near the open one, and the projections that they make with it.
#pragma once

#include <vector>

#include "criteria/counting/candidate_cells.hpp"
#include "criteria/counting/counter.hpp"

namespace cbs {

/// A shape of the open coordinate and one companion, with the candidate's digits last.
struct Suspect {
  size_t companion;
  Shape k;
  bool operator==(const Suspect&) const = default;
};

/// For a lattice, by coordinate: the generators of those in reach. Empty unless all are coprime to n.
std::vector<u64> lattice_generators(const OpenCoordinate& open, const Scope& scope);

/// How many companions make a projection of at most this order. Lower orders come first, so these are the first.
size_t count_up_to(std::span<const Projection> companions, size_t order);

/// What the criteria on cells know of one open coordinate.
struct Neighbourhood {
  Neighbourhood(const OpenCoordinate& open, const Scope& scope, CellCache& cache, size_t largest_order);

  /// M_b(k) of one shape of a pair or a triple.
  u64 pairs(const Cells& candidate, const Suspect& suspect, u64 points) const;

  /// By coordinate.
  std::vector<CellsPtr> settled;
  /// Each makes a projection with the open coordinate.
  std::vector<Projection> companions;
  CandidateCells candidates;
  std::vector<u64> generators;
};

/// The leading bits that all these counters need of a candidate, or 0 if one needs its digits.
size_t bits_read_by(std::span<const Counter> counters);

}  // namespace cbs
