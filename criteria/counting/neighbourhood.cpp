#include "criteria/counting/neighbourhood.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/counting/histogram_simd.hpp"
#include "criteria/counting/small_base_simd.hpp"
#include "sequences/families/lattice.hpp"

namespace cbs {
namespace {

size_t first_in_reach(const OpenCoordinate& open, const Scope& scope) {
  return open.j - std::min(open.j, scope.reach());
}
size_t end_of_reach(const OpenCoordinate& open, const Scope& scope) {
  return std::min(open.end, open.j + scope.reach() + 1);
}

}  // namespace

std::vector<u64> lattice_generators(const OpenCoordinate& open, const Scope& scope) {
  std::vector<u64> found;
  for (size_t j = first_in_reach(open, scope); j < end_of_reach(open, scope); ++j) {
    const auto* lattice = dynamic_cast<const LatticeCoordinate*>(open.points.coordinates[j].get());
    if (lattice == nullptr || !open.alternatives.multiples) return {};
    if (j != open.j && std::gcd(lattice->generator(), lattice->shape().modulus) != 1) return {};
    found.resize(j);
    found.push_back(lattice->generator());
  }
  return found;
}

size_t count_up_to(std::span<const Projection> companions, size_t order) {
  return static_cast<size_t>(std::ranges::lower_bound(companions, order, {}, &Projection::size) - companions.begin());
}

Neighbourhood::Neighbourhood(const OpenCoordinate& open, const Scope& scope, CellCache& cache, size_t largest_order)
    : settled(cache.fetch(open.points, first_in_reach(open, scope), end_of_reach(open, scope), open.j, open.threads)),
      companions(scope.companions(open.j, open.end, largest_order)),
      candidates(open.alternatives, open.j, cache.scope(), open.threads),
      generators(lattice_generators(open, scope)) {}

u64 Neighbourhood::pairs(const Cells& candidate, const Suspect& suspect, u64 points) const {
  std::array<const u32*, 3> columns{};
  size_t order = 0;
  for (const size_t j : companions[suspect.companion]) columns[order++] = settled[j]->bits.data();
  columns[order] = candidate.bits.data();
  const auto used = std::span(columns).first(order + 1);
  if (candidate.base == 2) return count_shape(used, suspect.k, points);
  u64 found = 0;
  count_in_small_base(used, candidate.base, suspect.k, {&points, 1}, [&](size_t, u64 own) { found = own; });
  return found;
}

size_t bits_read_by(std::span<const Counter> counters) {
  size_t bits = 0;
  for (const Counter& counter : counters) {
    if (counter.bits_read() == 0) return 0;
    bits = std::max(bits, counter.bits_read());
  }
  return bits;
}

}  // namespace cbs
