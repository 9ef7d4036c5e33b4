#include "criteria/vectors/lattice_basis.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <utility>

namespace cbs {

ScaledBasis::ScaledBasis(const LatticeProjection& lattice, const Shape& k)
    : order_(lattice.order),
      longest_move_(51 - std::bit_width(lattice.n)),
      vectors_{{{1, static_cast<double>(lattice.generators[1]),
                 order_ == 3 ? static_cast<double>(lattice.generators[2]) : 0},
                {0, static_cast<double>(lattice.n), 0},
                {0, 0, static_cast<double>(lattice.n)}}} {
  move_to(k);
}

void ScaledBasis::move_to(const Shape& k) {
  for (bool remains = true; std::exchange(remains, false); reduce()) {
    for (size_t j = 0; j < 3; ++j) {
      const size_t next = std::min<size_t>(k[j], k_[j] + longest_move_);
      const double scale = static_cast<double>(u64{1} << next) / static_cast<double>(u64{1} << k_[j]);
      for (LatticeVector& vector : vectors_) vector[j] *= scale;
      k_[j] = next;
      remains = remains || next < k[j];
    }
  }
}

/// Shortens each vector by the others until none can be.
void ScaledBasis::reduce() {
  const std::span basis = std::span(vectors_).first(order_);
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
