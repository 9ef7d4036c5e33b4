#include "criteria/vectors/value_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "criteria/counting/counter.hpp"
#include "criteria/vectors/short_vectors.hpp"
#include "criteria/vectors/vector_count.hpp"

namespace cbs {
namespace {

double value_of(const LatticeProjection& lattice, size_t level, u64 pairs) {
  return CbValue::approximate_at(u64{1} << level, pairs, lattice.n);
}

struct LikelyShape {
  Shape k;
  /// Of its C_2(k).
  double forecast;
};

/// Those that are forecast to be over `least`, the worst first.
std::vector<LikelyShape> likely_shapes(const LatticeProjection& lattice, size_t level, double least) {
  std::vector<LikelyShape> shapes;
  for_each_shape(lattice.order, {1, kAll, level}, [&](const Shape& k) {
    if (level_of(k) + kFineLevels <= level) return;
    const double forecast = value_of(lattice, level_of(k), 1) * forecast_pairs(lattice, k);
    if (forecast > least && std::isfinite(forecast)) shapes.push_back({k, forecast});
  });
  std::ranges::sort(shapes, std::greater{}, &LikelyShape::forecast);
  return shapes;
}

}  // namespace

double least_value(const LatticeProjection& lattice, size_t level, Closeness closeness) {
  const ShortVectorScan scan = scan_short_vectors(lattice, level);
  const u64 crowded = scan.most_crowded.forecast > 0 ? bounds_on_pairs(lattice, scan.most_crowded.k).lower : 0;
  double least = value_of(lattice, level, std::max(scan.sure_pairs, crowded));
  if (closeness == Closeness::scanned) return least;

  const std::vector<LikelyShape> shapes = likely_shapes(lattice, level, least);
  const auto raise_by = [&](auto pairs_of) {
    for (const LikelyShape& shape : shapes) {
      if (shape.forecast > least) least = std::max(least, value_of(lattice, level_of(shape.k), pairs_of(shape.k)));
    }
  };
  raise_by([&](const Shape& k) { return bounds_on_pairs(lattice, k).lower; });
  // Floor sums are exact for two coordinates.
  if (closeness == Closeness::walked && lattice.order == 3)
    raise_by([&](const Shape& k) { return pairs_by_vectors(lattice, k).value_or(0); });
  return least;
}

}  // namespace cbs
