// Maps that take the uniform distribution on the square to that on the triangle. Pillards and Cools (2005).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sequences/triangles/triangle.hpp"

namespace cbs {

/// Gives a point of the reference triangle; only `drop` ever gives none.
using TriangleMap = std::optional<Planar> (*)(Planar);

TriangleMap triangle_map(std::string_view name);
std::string triangle_map_names();

}  // namespace cbs
