#include "criteria/measures/spectral.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "criteria/profiles/p_alpha_settings.hpp"
#include "sequences/families/lattice.hpp"
#include "support/machine/meter.hpp"
#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using DualVector = std::array<std::int64_t, kLargestSpectralOrder>;

i128 dual_product(const DualVector& a, const DualVector& b) {
  i128 sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += i128{a[i]} * b[i];
  return sum;
}

/// Triangular. The generators need not be coprime to n.
std::vector<DualVector> dual_basis(std::span<const u64> generators, u64 n) {
  std::vector<DualVector> basis(generators.size());
  // The coordinates so far reach the multiples of `common`, and with these coefficients `common` itself.
  u64 common = n;
  std::array<u64, kLargestSpectralOrder> reaching{};
  for (size_t i = 0; i < generators.size(); ++i) {
    const u64 z = generators[i] % n;
    const u64 next = std::gcd(common, z);
    for (size_t l = 0; l < i; ++l) basis[i][l] = -static_cast<std::int64_t>(multiply_mod(reaching[l], z / next, n));
    basis[i][i] = static_cast<std::int64_t>(common / next);
    if (next == common) continue;
    reaching[i] = inverse_mod(z / next % (common / next), common / next);
    const auto excess = static_cast<u64>(u128{reaching[i]} * z / common % n);
    for (size_t l = 0; l < i; ++l) reaching[l] = multiply_mod(reaching[l], (n - excess) % n, n);
    common = next;
  }
  return basis;
}

/// Lenstra, Lenstra and Lovasz's reduction, and then Fincke and Pohst's enumeration. Rounded numbers only steer them:
/// vectors and their lengths are whole numbers.
class ShortestVector {
 public:
  explicit ShortestVector(std::vector<DualVector> basis) : basis_(std::move(basis)) {
    for (size_t k = 0; k < basis_.size();) {
      shorten(k);
      const bool is_ordered = k == 0 || squares_[k] >= (0.99L - along_[k][k - 1] * along_[k][k - 1]) * squares_[k - 1];
      if (!is_ordered) std::swap(basis_[k], basis_[k - 1]);
      k = is_ordered ? k + 1 : k - 1;
    }
    best_ = dual_product(basis_[0], basis_[0]);
    enumerate(basis_.size(), 0, {});
  }

  u128 square() const { return static_cast<u128>(best_); }

 private:
  using Reals = std::array<long double, kLargestSpectralOrder>;

  void orthogonalize(size_t k) {
    squares_[k] = static_cast<long double>(dual_product(basis_[k], basis_[k]));
    for (size_t j = 0; j < k; ++j) {
      auto product = static_cast<long double>(dual_product(basis_[k], basis_[j]));
      for (size_t i = 0; i < j; ++i) product -= along_[j][i] * along_[k][i] * squares_[i];
      along_[k][j] = product / squares_[j];
      squares_[k] -= along_[k][j] * product;
    }
  }

  void shorten(size_t k) {
    for (bool changed = true; std::exchange(changed, false);) {
      orthogonalize(k);
      for (size_t j = k; j-- > 0;) {
        if (std::fabs(along_[k][j]) <= 0.51L) continue;
        const std::int64_t times = std::llround(along_[k][j]);
        for (size_t i = 0; i < basis_.size(); ++i) basis_[k][i] -= times * basis_[j][i];
        for (size_t i = 0; i < j; ++i) along_[k][i] -= static_cast<long double>(times) * along_[j][i];
        changed = true;
      }
    }
  }

  /// The multiples of the vectors from `open` on are chosen, and add up to `sum`.
  void enumerate(size_t open, long double so_far, const DualVector& sum) {
    if (open == 0) {
      if (sum != DualVector{}) best_ = std::min(best_, dual_product(sum, sum));
      return;
    }
    const size_t k = open - 1;
    long double centre = 0;
    for (size_t j = open; j < basis_.size(); ++j) centre -= static_cast<long double>(multiples_[j]) * along_[j][k];
    const long double reach =
        std::sqrt(std::max(static_cast<long double>(best_) * (1 + 1e-9L) - so_far, 0.0L) / squares_[k]);
    for (multiples_[k] = std::llround(std::ceil(centre - reach));
         static_cast<long double>(multiples_[k]) <= centre + reach; ++multiples_[k]) {
      DualVector next = sum;
      for (size_t i = 0; i < basis_.size(); ++i) next[i] += multiples_[k] * basis_[k][i];
      const long double off = static_cast<long double>(multiples_[k]) - centre;
      enumerate(k, so_far + off * off * squares_[k], next);
    }
  }

  std::vector<DualVector> basis_;
  /// Gram and Schmidt's coefficients, and the squares of their vectors.
  std::array<Reals, kLargestSpectralOrder> along_{};
  Reals squares_{};
  DualVector multiples_{};
  i128 best_ = 0;
};

}  // namespace

u128 shortest_dual_square(std::span<const u64> generators, u64 size) {
  return ShortestVector(dual_basis(generators, size)).square();
}

SpectralTest::SpectralTest(const PointSet& lattice, Scope scope, std::vector<u64> sizes)
    : scope_(std::move(scope)), sizes_(std::move(sizes)) {
  constexpr double kMostProjections = 1e9;  // about an hour's work
  // No cells are counted, so no depth limits the order.
  scope_.sample.sizes = sizes_;
  scope_.depth = kAll;
  const auto* first = dynamic_cast<const LatticeCoordinate*>(lattice.coordinates.front().get());
  const auto is_lattice = [](const CoordinatePtr& own) {
    return dynamic_cast<const LatticeCoordinate*>(own.get()) != nullptr;
  };
  if (!std::ranges::all_of(lattice.coordinates, is_lattice))
    refuse("--spectral is for rank-1 lattices, as they are before any randomization; for a net, use --t-value");
  const LatticeShape& shape = first->shape();
  for (const u64 size : sizes_) {
    if (size != shape.modulus && (shape.order != LatticeOrder::radical_inverse || shape.modulus % size != 0))
      refuse("{} of this lattice's {} points make no lattice, and --spectral needs one; give -n {}", size,
             shape.modulus, shape.modulus);
  }
  if (std::min(scope_.order, lattice.dimensions()) > kLargestSpectralOrder)
    refuse("--spectral takes projections of up to {} coordinates, where the best lattices are known; lower --order",
           kLargestSpectralOrder);
  generators_ = leading_generators(lattice, lattice.dimensions(), shape.modulus);
  for (size_t j = 0; j < generators_.size(); ++j) projections_ += scope_.companion_count(j, j + 1);
  if (projections_ * static_cast<double>(sizes_.size()) > kMostProjections)
    refuse("--spectral has {:.2g} projections to test at each size, which is too many; lower --order or --window",
           projections_);
}

double SpectralTest::of(const Projection& projection) const {
  // gamma_t to the power t.
  constexpr std::array<double, kLargestSpectralOrder> kHermite{1, 4.0 / 3, 2, 4, 8, 64.0 / 3, 64, 256};
  std::vector<u64> own;
  for (const size_t j : projection) own.push_back(generators_[j]);
  double least = 1;
  for (const u64 size : sizes_) {
    const auto n = static_cast<double>(size);
    const double best = std::pow(kHermite.at(own.size() - 1) * n * n, 1 / static_cast<double>(own.size()));
    least = std::min(least, std::sqrt(static_cast<double>(shortest_dual_square(own, size)) / best));
  }
  return least;
}

std::vector<double> SpectralTest::by_dimension(size_t threads) const {
  std::vector<double> least(generators_.size(), 1);
  Meter meter("finding short vectors", projections_);
  parallel_for(least.size(), threads, [&](size_t j, size_t) {
    for (Projection& projection : scope_.companions(j, j + 1, kLargestSpectralOrder)) {
      projection.push_back(j);
      least[j] = std::min(least[j], of(projection));
    }
    meter.add(scope_.companion_count(j, j + 1));
  });
  return least;
}

}  // namespace cbs
