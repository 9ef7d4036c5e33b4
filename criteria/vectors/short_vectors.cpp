#include "criteria/vectors/short_vectors.hpp"

#include <algorithm>
#include <cmath>

namespace cbs {
namespace {

/// Sums over the plane of the two shortest vectors, each vector or its negative once. `side` is a cell's.
void add_plane(const LatticeVector& first, const LatticeVector& second, double side, const Shape& k,
               ShortVectorScan& scan) {
  const int along = static_cast<int>(std::min(1.8 * side / std::sqrt(inner_product(first, first)), 200.0));
  const int across = static_cast<int>(std::min(1.8 * side / std::sqrt(inner_product(second, second)), 10.0));
  double sure = 0;
  double forecast = 0;
  for (int b = 0; b <= across; ++b) {
    for (int a = b == 0 ? 1 : -along; a <= along; ++a) {
      LatticeVector d{};
      for (size_t j = 0; j < 3; ++j) d[j] = std::min(std::fabs(a * first[j] + b * second[j]), side);
      sure += std::max(side - d[0] - d[1] - d[2], 0.0);
      forecast += (side - d[0]) * (side - d[1]) * (side - d[2]);
    }
  }
  scan.sure_pairs = std::max(scan.sure_pairs, 2 * static_cast<u64>(sure));
  forecast *= 2 / (side * side);
  if (forecast > scan.most_crowded.forecast) scan.most_crowded = {k, forecast};
}

}  // namespace

ShortVectorScan scan_short_vectors(const LatticeProjection& lattice, size_t level) {
  const auto n = static_cast<double>(lattice.n);
  const bool is_triple = lattice.order == 3;
  ScaledBasis scaled(lattice, {});
  ShortVectorScan scan;
  const auto visit = [&](size_t first, size_t second, size_t third) {
    const Shape k{static_cast<u8>(first), static_cast<u8>(second), static_cast<u8>(third)};
    scaled.move_to(k);
    const auto& basis = scaled.vectors();
    // With no vector under half a cell, the value is too small to reject anything.
    if (inner_product(basis[0], basis[0]) < n * n / 4) add_plane(basis[0], basis[1], n, k, scan);
  };
  // To and fro, so that each basis is nearly reduced already.
  for (size_t first = 1; first + lattice.order - 1 <= level; ++first) {
    const size_t rest = level - first;
    if (!is_triple) visit(first, rest, 0);
    for (size_t step = 1; is_triple && step < rest; ++step) {
      const size_t second = first % 2 == 0 ? step : rest - step;
      visit(first, second, rest - second);
    }
  }
  return scan;
}

}  // namespace cbs
