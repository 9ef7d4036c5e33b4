#include "criteria/vectors/open_projections.hpp"

#include "support/numbers/primes.hpp"

namespace cbs {

OpenProjections::OpenProjections(const Neighbourhood& neighbourhood, size_t companions)
    : neighbourhood_(neighbourhood), inverses_(neighbourhood.generators.size()) {
  for (size_t p = 1; p < companions; ++p) {
    const size_t first = neighbourhood.companions[p].front();
    inverses_[first] = inverse_mod(neighbourhood.generators[first], neighbourhood.candidates.product().base());
  }
}

LatticeProjection OpenProjections::at(u64 n, size_t companion, u64 candidate) const {
  const Projection& others = neighbourhood_.companions[companion];
  LatticeProjection lattice{n, others.size() + 1, {1, neighbourhood_.generators[others.back()], 0}};
  lattice.generators[others.size()] = candidate;
  for (size_t j = 1; j < lattice.order; ++j)
    lattice.generators[j] = lattice.generators[j] * inverses_[others.front()] % n;
  return lattice;
}

}  // namespace cbs
