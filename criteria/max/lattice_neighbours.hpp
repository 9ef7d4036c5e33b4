// The projections that a candidate generator makes with the settled ones.
#pragma once

#include "criteria/counting/neighbourhood.hpp"
#include "criteria/max/forecast.hpp"
#include "criteria/max/short_vectors.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {

class LatticeNeighbours {
 public:
  /// For its first companions, of one or two coordinates each after the empty one.
  LatticeNeighbours(const Neighbourhood& neighbourhood, size_t companions)
      : neighbourhood_(neighbourhood), companions_(companions), inverses_(neighbourhood.generators.size()) {
    for (size_t p = 1; p < companions; ++p) {
      const size_t first = neighbourhood.companions[p].front();
      inverses_[first] = inverse_mod(neighbourhood.generators[first], neighbourhood.candidates.product().base());
    }
  }

  size_t companions() const { return companions_; }

  LatticeProjection projection(u64 n, size_t companion, u64 candidate) const {
    const Projection& others = neighbourhood_.companions[companion];
    LatticeProjection lattice{n, others.size() + 1, {1, neighbourhood_.generators[others.back()], 0}};
    lattice.generators[others.size()] = candidate;
    for (size_t j = 1; j < lattice.order; ++j)
      lattice.generators[j] = lattice.generators[j] * inverses_[others.front()] % n;
    return lattice;
  }

  /// The lags of a forecast's suspect are short vectors already.
  u64 sure_pairs_of(const Forecast::Suspect& suspect, u64 n, u64 candidate) const {
    const DigitProduct& product = neighbourhood_.candidates.product();
    const u64 spacing = product.base() / n;
    const LatticeProjection lattice = projection(n, suspect.companion, candidate);
    const u64 first = neighbourhood_.generators[neighbourhood_.companions[suspect.companion].front()];
    u64 pairs = 0;
    for (const Lag lag : suspect.lags) {
      const auto apart = static_cast<u64>(static_cast<double>(product.base()) + product.leading_digit(lag.index) -
                                          product.leading_digit(0));
      pairs += sure_pairs(lattice, apart / spacing * first % n, *suspect.k);
    }
    return pairs;
  }

 private:
  const Neighbourhood& neighbourhood_;
  size_t companions_;
  std::vector<u64> inverses_;  // of the settled generators
};

}  // namespace cbs
