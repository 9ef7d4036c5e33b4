// The settled coordinates near the open one, and the projections that they make with it.
#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <vector>

#include "criteria/counting/candidate_cells.hpp"
#include "criteria/counting/counter.hpp"
#include "sequences/families/lattice.hpp"

namespace cbs {

/// What the criteria on cells know of one open coordinate.
struct Neighbourhood {
  Neighbourhood(const OpenCoordinate& open, const Scope& scope, CellCache& cache, size_t largest_order)
      : settled(cache.fetch(open.points, open.j - std::min(open.j, scope.reach()),
                            std::min(open.end, open.j + scope.reach() + 1), open.j)),
        companions(scope.companions(open.j, open.end, largest_order)),
        candidates(open.alternatives, open.j, cache.scope()),
        generators(lattice_generators(open, settled)) {}

  /// For a lattice, by coordinate: the generators of the settled ones. Empty unless all are coprime to n.
  static std::vector<u64> lattice_generators(const OpenCoordinate& open, std::span<const CellsPtr> settled) {
    std::vector<u64> found(settled.size());
    for (size_t j = 0; j < settled.size(); ++j) {
      const auto* lattice = dynamic_cast<const LatticeCoordinate*>(open.points.coordinates[j].get());
      if (lattice == nullptr || !open.alternatives.multiples) return {};
      found[j] = lattice->generator();
      if (settled[j] && std::gcd(found[j], lattice->shape().modulus) != 1) return {};
    }
    return found;
  }

  /// How many companions make a projection of at most this order. Lower orders come first, so these are the first.
  size_t companions_up_to(size_t order) const {
    return static_cast<size_t>(
        std::ranges::count_if(companions, [&](const Projection& others) { return others.size() < order; }));
  }

  /// By coordinate.
  std::vector<CellsPtr> settled;
  /// Each makes a projection with the open coordinate.
  std::vector<Projection> companions;
  CandidateCells candidates;
  std::vector<u64> generators;
};

/// The largest |k| that is counted, and whose cells are no more than the points.
inline size_t finest_level(const Scope& scope, u64 points) {
  return std::min(scope.depth_at(points), floor_log(scope.base.value_or(2), points));
}

/// The leading bits that all these counters need of a candidate, or 0 if one needs its digits.
inline size_t bits_read_by(std::span<const Counter> counters) {
  size_t bits = 0;
  for (const Counter& counter : counters) {
    if (counter.bits_read() == 0) return 0;
    bits = std::max(bits, counter.bits_read());
  }
  return bits;
}

}  // namespace cbs
