#include "sequences/triangles/triangle_vdc.hpp"

namespace cbs {
namespace {

/// In whole multiples of 1 / (3 * 2^32), so that points of one column have the very same abscissa.
Planar subdivision_centre(u64 digits) {
  constexpr std::int64_t kThird = std::int64_t{1} << 32;
  std::int64_t x = kThird;
  std::int64_t y = kThird;
  std::int64_t step = kThird / 2;
  for (int place = 62; place >= 0; place -= 2, step /= 2) {
    const u64 digit = digits >> place & 3;
    if (digit == 0) {
      step = -step;  // the middle part has the same centre, and is turned half round
    } else {
      x += digit == 3 ? 2 * step : -step;
      y += digit == 2 ? 2 * step : -step;
    }
  }
  return {static_cast<double>(x) / (3 * kThird), static_cast<double>(y) / (3 * kThird)};
}

}  // namespace

std::vector<Planar> subdivision_points(const Coordinate& interval, u64 first, u64 count) {
  std::vector<u64> digits(count);
  interval.cells(first, kTwoTo64, digits);
  std::vector<Planar> points;
  points.reserve(count);
  for (const u64 number : digits) points.push_back(subdivision_centre(number));
  return points;
}

}  // namespace cbs
