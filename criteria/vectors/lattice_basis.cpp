#include "criteria/vectors/lattice_basis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cbs {

std::array<LatticeVector, 3> scaled_basis(const LatticeProjection& lattice, const Shape& k) {
  const auto n = static_cast<double>(lattice.n);
  const double third = lattice.order == 3 ? static_cast<double>(lattice.generators[2]) : 0;
  std::array<LatticeVector, 3> basis{{{1, static_cast<double>(lattice.generators[1]), third}, {0, n, 0}, {0, 0, n}}};
  for (size_t j = 0; j < 3; ++j) {
    for (LatticeVector& vector : basis) vector[j] *= static_cast<double>(u64{1} << k[j]);
  }
  return basis;
}

void reduce_basis(std::span<LatticeVector> basis) {
  for (bool changed = true; std::exchange(changed, false);) {
    std::sort(basis.begin(), basis.end(),
              [](const auto& a, const auto& b) { return inner_product(a, a) < inner_product(b, b); });
    for (size_t longer = 1; longer < basis.size(); ++longer) {
      for (size_t shorter = 0; shorter < longer; ++shorter) {
        const double along = inner_product(basis[longer], basis[shorter]);
        const double length = inner_product(basis[shorter], basis[shorter]);
        if (std::fabs(along) <= 0.51 * length) continue;
        const auto times = static_cast<double>(static_cast<std::int64_t>(along / length + std::copysign(0.5, along)));
        for (size_t j = 0; j < 3; ++j) basis[longer][j] -= times * basis[shorter][j];
        changed = true;
      }
    }
  }
}

}  // namespace cbs
