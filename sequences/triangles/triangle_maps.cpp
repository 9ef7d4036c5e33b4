#include "sequences/triangles/triangle_maps.hpp"

#include <algorithm>
#include <cmath>

#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// The maps are defined onto 0 <= x <= y <= 1; a shear makes that the reference triangle.
Planar from_upper(double x, double y) { return {x, std::max(y - x, 0.0)}; }

std::optional<Planar> map_drop(Planar u) { return u.x <= u.y ? std::optional(from_upper(u.x, u.y)) : std::nullopt; }

std::optional<Planar> map_sort(Planar u) { return from_upper(std::min(u.x, u.y), std::max(u.x, u.y)); }

std::optional<Planar> map_mirror(Planar u) { return u.x <= u.y ? from_upper(u.x, u.y) : from_upper(1 - u.x, 1 - u.y); }

/// Sorts within small squares, then within squares twice as wide, and so on up to the whole.
std::optional<Planar> map_origami(Planar u) {
  constexpr int kLevels = 8;
  for (int level = kLevels; level >= 0; --level) {
    const double side = std::ldexp(1.0, -level);
    const double lead = std::fmod(u.x, side) - std::fmod(u.y, side);
    if (lead > 0) u = {u.x - lead, u.y + lead};
  }
  return from_upper(u.x, u.y);
}

std::optional<Planar> map_root(Planar u) { return from_upper(u.x * std::sqrt(u.y), std::sqrt(u.y)); }

/// Along the line of slope -1, halfway to the left or the top side.
std::optional<Planar> map_shift(Planar u) {
  const double move = std::min(u.x, 1 - u.y) / 2;
  return from_upper(u.x - move, u.y + move);
}

/// The inverse Rosenblatt transform on the equilateral triangle: the abscissa, then the height given the abscissa.
std::optional<Planar> map_rosenblatt(Planar u) {
  const double abscissa = u.x <= 0.5 ? std::sqrt(u.x / 2) : 1 - std::sqrt((1 - u.x) / 2);
  const double height = 2 * u.y * std::min(abscissa, 1 - abscissa);
  return Planar{height, abscissa - height / 2};
}

struct NamedMap {
  std::string_view name;
  TriangleMap map;
};

constexpr std::array kTriangleMaps{
    NamedMap{"drop", map_drop},
    NamedMap{"sort", map_sort},
    NamedMap{"mirror", map_mirror},
    NamedMap{"origami", map_origami},
    NamedMap{"root", map_root},
    NamedMap{"shift", map_shift},
    NamedMap{"rosenblatt", map_rosenblatt},
};

}  // namespace

TriangleMap triangle_map(std::string_view name) { return find_named(kTriangleMaps, name, "map").map; }

std::string triangle_map_names() { return names_in(kTriangleMaps); }

}  // namespace cbs
