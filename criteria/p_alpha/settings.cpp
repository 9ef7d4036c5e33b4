#include "criteria/p_alpha/settings.hpp"

#include "sequences/families/lattice.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

u64 lattice_generator(const Coordinate& coordinate, u64 size) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(&coordinate);
  if (lattice == nullptr) refuse("the p-alpha criterion is for lattices only; choose max, mean or gain");
  if (lattice->shape().modulus % size != 0) {
    refuse("{} of this lattice's {} points do not make a lattice; give -n a size that divides {}", size,
           lattice->shape().modulus, lattice->shape().modulus);
  }
  return lattice->generator() % size;
}

std::vector<u64> leading_generators(const PointSet& points, size_t end, u64 size) {
  std::vector<u64> generators;
  for (size_t j = 0; j < end; ++j) generators.push_back(lattice_generator(*points.coordinates[j], size));
  return generators;
}

bool cuts_natural_order(const PointSet& points, const PAlphaSettings& settings) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(points.coordinates.front().get());
  return lattice != nullptr && lattice->shape().order != LatticeOrder::radical_inverse &&
         settings.sizes.front() < lattice->shape().modulus;
}

void require_p_alpha(const PAlphaSettings& settings) {
  if (settings.alpha != 2 && settings.alpha != 4 && settings.alpha != 6)
    refuse("--alpha must be 2, 4 or 6, not {}", settings.alpha);
  // w(0) is at most pi^2 / 3, and squares of such sums must stay within doubles.
  if (!(settings.total(settings.product.size(), 3.3) < 1e140)) {
    refuse("with these --weights the merit of {} dimensions passes 1e140; use weights that decay",
           settings.product.size());
  }
}

}  // namespace cbs
