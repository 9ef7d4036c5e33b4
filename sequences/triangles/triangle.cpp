#include "sequences/triangles/triangle.hpp"

#include <cmath>

#include "sequences/stored.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {

Triangle Triangle::parse(std::string_view text) {
  const std::vector<std::string_view> numbers = split(text, ",;:() \t");
  if (numbers.size() != 6) refuse("--triangle takes the six coordinates of three corners, as in 0,0,0,1,1,0");
  Triangle triangle;
  for (size_t i = 0; i < 3; ++i) {
    triangle.corners[i] = {parse_real(numbers[2 * i], "--triangle"), parse_real(numbers[2 * i + 1], "--triangle")};
  }
  const auto& [a, b, c] = triangle.corners;
  // Decimals that are meant to be collinear leave an area of rounding size.
  const double sides = std::hypot(b.x - a.x, b.y - a.y) * std::hypot(c.x - a.x, c.y - a.y);
  if (!(triangle.area() > 1e-13 * sides) || !std::isfinite(sides)) {
    refuse("the triangle {} is degenerate: its corners lie on one line; move one of them", quote(text));
  }
  return triangle;
}

double Triangle::area() const {
  const auto& [a, b, c] = corners;
  return std::fabs((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
}

PointSet Triangle::place(std::span<const Planar> reference_points) const {
  const auto& [a, b, c] = corners;
  std::vector<std::vector<double>> columns(2);
  for (const Planar p : reference_points) {
    columns[0].push_back(a.x + p.y * (b.x - a.x) + p.x * (c.x - a.x));
    columns[1].push_back(a.y + p.y * (b.y - a.y) + p.x * (c.y - a.y));
  }
  return stored_points(std::move(columns));
}

std::vector<Planar> planar_points(const PointSet& square, u64 first, u64 count) {
  const std::vector<double> rows = point_rows(square, first, count);
  std::vector<Planar> points;
  for (size_t i = 0; i < count; ++i) points.push_back({rows[2 * i], rows[2 * i + 1]});
  return points;
}

}  // namespace cbs
