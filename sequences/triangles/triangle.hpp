// Triangle methods work on the reference triangle (0,0), (0,1), (1,0), and an affine map takes them to any other.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "sequences/point_set.hpp"

namespace cbs {

struct Planar {
  double x = 0;
  double y = 0;

  bool operator==(const Planar&) const = default;
};

inline bool in_reference_triangle(Planar p) { return p.x >= 0 && p.y >= 0 && p.x + p.y <= 1; }

struct Triangle {
  std::array<Planar, 3> corners{{{0, 0}, {0, 1}, {1, 0}}};

  /// Six numbers, with any commas, semicolons, spaces and parentheses between them.
  static Triangle parse(std::string_view text);

  double area() const;
  PointSet place(std::span<const Planar> reference_points) const;
  bool operator==(const Triangle&) const = default;
};

/// Points first, ..., first + count - 1 of a set of two dimensions.
std::vector<Planar> planar_points(const PointSet& square, u64 first, u64 count);

}  // namespace cbs
