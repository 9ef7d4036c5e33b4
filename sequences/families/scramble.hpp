// A base-2 net whose matrices are each multiplied on the left by a chosen lower-triangular matrix with a unit diagonal.
// The entries are pseudo-random, but for those that a coordinate's coefficients flip. So a coordinate that was not
// searched, or a size past the search, has a scramble like any that is drawn.
#pragma once

#include "sequences/families/construction.hpp"

namespace cbs {

/// The rows that a search may change. Later ones matter to no variance that doubles can show.
inline constexpr size_t kScrambleRows = 48;

/// Coefficient 0 counts the rows that were searched. Bit b of coefficient a flips the entry of row a in column b + 1.
const Family& scramble_family();

/// Row l of coordinate j's scramble, from 0, before any flips: with column b in bit b, and the diagonal.
u64 scattered_row(size_t j, size_t l);

/// The net under a scramble.
struct BaseNet {
  /// A source's name, or else the matrices themselves, so that a table needs no file.
  std::string name;
  size_t dimensions = 0;
  u64 size = 0;
  std::function<CoordinatePtr(size_t j)> coordinate;
};

using NetOpener = std::shared_ptr<const BaseNet> (*)(const std::string& name);

}  // namespace cbs
