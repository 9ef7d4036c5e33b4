// Lower bounds on a lattice projection's value, its largest C_2(k), from the vectors of its finest levels.
#pragma once

#include "criteria/vectors/lattice_basis.hpp"

namespace cbs {

/// Each is dearer than the one before, and gives no less.
enum class Closeness {
  /// The shortest vectors of each shape of the finest level. It takes microseconds.
  scanned,
  /// All the vectors of the shapes that are forecast to be the worst, by floor sums.
  summed,
  /// Those shapes exactly, which mostly gives the value itself.
  walked,
};

/// `level` is the finest, at which a cell holds only a few points.
double least_value(const LatticeProjection& lattice, size_t level, Closeness closeness);

}  // namespace cbs
