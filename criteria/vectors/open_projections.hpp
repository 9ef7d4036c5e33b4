// The projections that a candidate generator makes with the settled coordinates of a lattice.
#pragma once

#include "criteria/counting/neighbourhood.hpp"
#include "criteria/vectors/lattice_basis.hpp"

namespace cbs {

class OpenProjections {
 public:
  /// For the first companions, of one or two coordinates each after the empty one.
  OpenProjections(const Neighbourhood& neighbourhood, size_t companions);

  /// n is the size of the lattice, or of one that is embedded in it.
  LatticeProjection at(u64 n, size_t companion, u64 candidate) const;

 private:
  const Neighbourhood& neighbourhood_;
  std::vector<u64> inverses_;  // of the settled generators
};

}  // namespace cbs
