// The parameters that a search chooses and a table lists, and the points they stand for.
#pragma once

#include "sequences/families/family.hpp"
#include "sequences/families/lattice.hpp"

namespace cbs {

struct BaseNet;

struct Construction {
  const Family* family = nullptr;
  /// Of a family whose coordinates share one that can be chosen; of a design, its number of points.
  u32 common_base = 0;
  LatticeShape lattice;
  std::vector<Coefficients> coefficients;
  /// Of a scramble.
  std::shared_ptr<const BaseNet> net = nullptr;
  /// The modulus of a polynomial lattice.
  u64 polynomial = 0;

  bool is_lattice() const { return lattice.modulus != 0; }
  /// How many generators make one coordinate.
  size_t interlacing() const { return polynomial != 0 && !coefficients.empty() ? coefficients.front().size() : 1; }
  /// The second generator, whose powers are all the others in a Korobov lattice.
  u64 multiplier() const {
    return interlacing() > 1 ? coefficients[0][1] : coefficients[std::min<size_t>(1, coefficients.size() - 1)][0];
  }
  u64 base(size_t j) const { return family->base(*this, j); }
  CoordinatePtr coordinate(size_t j, std::span<const u64> trial) const { return family->coordinate(*this, j, trial); }
  PointSet points() const {
    return make_point_set(coefficients.size(), family->size(*this),
                          [&](size_t j) { return coordinate(j, coefficients[j]); });
  }
};

}  // namespace cbs
