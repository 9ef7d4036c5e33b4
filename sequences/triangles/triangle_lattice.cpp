#include "sequences/triangles/triangle_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sequences/triangles/triangle_maps.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// `direction` is 1, or -1 to turn back.
Planar turned(Planar p, double direction) {
  // Square roots are correctly rounded on every machine, which sines are not.
  const double cosine = std::sqrt(2 - std::numbers::sqrt2) / 2;
  const double sine = direction * std::sqrt(2 + std::numbers::sqrt2) / 2;
  return {cosine * p.x - sine * p.y, sine * p.x + cosine * p.y};
}

Planar uniform_in_triangle(RandomKey key) { return triangle_map("root")({key[0].unit(), key[1].unit()}).value(); }

/// The lattice through `anchor` that is expected to have `expected` points inside.
std::vector<Planar> lattice_inside(u64 expected, Planar anchor) {
  const double per_unit = std::sqrt(2 * static_cast<double>(expected));
  const auto reach = static_cast<std::int64_t>(std::numbers::sqrt2 * per_unit) + 1;
  std::vector<Planar> points;
  for (std::int64_t i = -reach; i <= reach; ++i) {
    for (std::int64_t j = -reach; j <= reach; ++j) {
      const Planar offset = turned({static_cast<double>(i) / per_unit, static_cast<double>(j) / per_unit}, 1);
      const Planar point{anchor.x + offset.x, anchor.y + offset.y};
      if (in_reference_triangle(point)) points.push_back(point);
    }
  }
  return points;
}

}  // namespace

std::vector<Planar> rotated_lattice_points(u64 n, std::optional<RandomKey> key) {
  // The count strays by O(log n). A little surplus makes a shortfall, which repeats a point, rare.
  u64 expected = key ? n + floor_log(2, n) + 1 : n;
  std::vector<Planar> inside = lattice_inside(expected, key ? uniform_in_triangle((*key)[0]) : Planar{});
  while (!key && inside.size() < n) inside = lattice_inside(expected += n - inside.size(), {});

  // Evenly spaced picks from a random phase give every point the same chance.
  const u64 phase = key ? (*key)[1].below(inside.size()) : 0;
  std::vector<Planar> points;
  for (u64 i = 0; i < n; ++i) points.push_back(inside[static_cast<u64>((u128{i} * inside.size() + phase) / n)]);
  return points;
}

PointSet extensible_grid(u32 base) {
  const size_t digits = floor_log(base, kIndexLimit) / 2;
  const auto side = static_cast<u64>(power(base, digits));
  // The index's digits step in turn along (1, 1) and (0, 1), each pair b times finer than the last.
  return make_point_set(2, side * side, [=](size_t j) {
    return formula_coordinate(base, side, [=](u64 index) {
      u64 numerator = 0;
      for (u64 place = side / base; index > 0; place /= base, index /= u64{base} * base) {
        numerator += place * (index % base + j * (index / base % base));
      }
      return numerator % side;
    });
  });
}

std::vector<Planar> rotated_sequence_points(const PointSet& square, u64 n, std::optional<RandomKey> key) {
  u64 index = key ? (*key)[1].below(square.size) : 0;
  Planar shift;
  if (key) {
    const Planar target = turned(uniform_in_triangle((*key)[0]), -1);
    const Planar first = planar_points(square, index, 1).front();
    shift = {(target.x + 1) / 2 - first.x, (target.y + 1) / 2 - first.y};
  }
  const auto centred = [](double u) { return 2 * (u - std::floor(u)) - 1; };
  std::vector<Planar> points;
  // One point in eight falls inside, unless the lattice is degenerate.
  for (u64 tried = 0; points.size() < n;) {
    if (tried > 1000 * (points.size() + 1000))
      refuse("this lattice misses the triangle; use another generating vector");
    const u64 count = std::min({square.size - index, 8 * n, u64{4096}});
    for (const Planar u : planar_points(square, index, count)) {
      const Planar point = turned({centred(u.x + shift.x), centred(u.y + shift.y)}, 1);
      if (in_reference_triangle(point) && points.size() < n) points.push_back(point);
    }
    tried += count;
    index = (index + count) % square.size;
  }
  return points;
}

}  // namespace cbs
