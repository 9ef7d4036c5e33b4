// Rank-1 lattices: point i is (i z mod n) / n. Taking i in radical-inverse order, for n = p^m, makes the first p^l
// points the lattice of that size. Hickernell, Hong, L'Ecuyer and Lemieux (2000).
#pragma once

#include <span>

#include "sequences/families/family.hpp"
#include "sequences/point_set.hpp"

namespace cbs {

const Family& lattice_family();

enum class LatticeOrder {
  natural,
  radical_inverse,
  /// As in other tools' files: natural when the lattice is whole, and radical-inverse when a prime power is cut short.
  unstated,
};

struct LatticeShape {
  u64 modulus = 0;
  LatticeOrder order = LatticeOrder::natural;
  /// The modulus's prime, if it is a prime power, and otherwise 0.
  u64 prime = 0;

  LatticeShape() = default;
  LatticeShape(u64 points, LatticeOrder point_order);

  /// With an unstated order made radical-inverse, where the modulus allows.
  LatticeShape for_a_part() const;
};

/// One size is a plain lattice. Several make an embedded one, and must be powers of one prime.
LatticeShape lattice_shape(std::span<const u64> sizes);

class LatticeCoordinate final : public Coordinate {
 public:
  LatticeCoordinate(const LatticeShape& shape, u64 generator);
  const LatticeShape& shape() const { return shape_; }
  u64 generator() const { return generator_; }
  void numerators(u64 first, std::span<u64> out) const override;

 private:
  LatticeShape shape_;
  u64 generator_;
};

}  // namespace cbs
