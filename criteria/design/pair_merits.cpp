#include "criteria/design/pair_merits.hpp"

#include <algorithm>

#include "criteria/profiles/kernel_polynomial.hpp"
#include "sequences/families/design.hpp"

namespace cbs {

PairMerits::PairMerits(std::span<const LatticeProfile> profiles)
    : profiles_(profiles), n_(profiles.front().settings.modulus()), merits_(profiles.size()) {
  for (const LatticeProfile& profile : profiles) {
    const std::vector<double> values = kernel_values(profile.settings, n_);
    std::vector<double>& twice = kernels_.emplace_back(values);
    twice.insert(twice.end(), values.begin(), values.end());
    alone_.push_back(to_double(kernel_total(profile.settings, n_) / n_));
    products_.emplace_back(n_);
  }
}

void PairMerits::settle(const PointSet& points, size_t j) {
  if (std::ranges::mismatch(settled_, std::span(points.coordinates).first(j)).in1 != settled_.end())
    *this = PairMerits(profiles_);
  while (settled_.size() < j) {
    const size_t next = settled_.size();
    const CoordinatePtr& coordinate = points.coordinates[next];
    if (dynamic_cast<const LatticeCoordinate*>(coordinate.get()) == nullptr) leave_lattice();
    std::ranges::transform(merits_, additions(places_of(*coordinate, n_)), merits_.begin(), std::plus());
    settled_.push_back(coordinate);
    for (size_t p = 0; p < profiles_.size(); ++p) {
      if (!profiles_[p].reaches(next)) continue;
      // No product can forget a coordinate, so past the window it starts again from those inside.
      const size_t window = profiles_[p].settings.window;
      if (next >= window) std::ranges::fill(products_[p], 0);
      for (size_t i = next >= window ? next + 1 - window : next; i <= next; ++i) multiply_by(p, i);
    }
  }
  leave_lattice();
}

void PairMerits::leave_lattice() {
  if (std::exchange(rows_, n_) == n_) return;
  for (std::vector<double>& products : products_) {
    products.resize(n_ * n_);
    double* first = products.data();
    for (u64 a = 1; a < n_; ++a) std::rotate_copy(first, first + n_ - a, first + n_, first + a * n_);
  }
}

void PairMerits::multiply_by(size_t p, size_t j) {
  const std::vector<u64> places = places_of(*settled_[j], n_);
  const double weight = profiles_[p].settings.product[j];
  for (u64 a = 0; a < rows_; ++a) {
    const double* kernel = kernels_[p].data() + n_ - places[a];
    double* row = products_[p].data() + a * n_;
    for (u64 b = 0; b < n_; ++b) row[b] += weight * kernel[places[b]] * (1 + row[b]);
  }
}

std::vector<double> PairMerits::additions(std::span<const u64> places) const {
  std::vector<double> added(profiles_.size());
  for (size_t p = 0; p < profiles_.size(); ++p) {
    if (!profiles_[p].reaches(settled_.size())) continue;
    double total = 0;
    for (u64 a = 0; a < rows_; ++a) {
      const double* kernel = kernels_[p].data() + n_ - places[a];
      const double* row = products_[p].data() + a * n_;
      // All rows together have each pair twice.
      double sum = 0;
      for (u64 b = a + 1; b < n_; ++b) sum += row[b] * kernel[places[b]];
      total += (rows_ == 1 ? 1 : 2) * sum + row[a] * kernel[places[a]];
    }
    added[p] = profiles_[p].settings.product[settled_.size()] * (alone_[p] + total / static_cast<double>(rows_ * n_));
  }
  return added;
}

Merits PairMerits::merits_plus(std::span<const double> added) const {
  Merits merits;
  for (size_t p = 0; p < merits_.size(); ++p)
    merits.push_back({exactly(std::max(merits_[p] + (added.empty() ? 0 : added[p]), 0.0))});
  return merits;
}

Rational PairMerits::value_with(std::span<const u64> places) const {
  return profiles_value(profiles_, merit_factors(profiles_, settled_.size(), merits_plus({})),
                        merits_plus(additions(places)));
}

PairCosts PairMerits::costs() const {
  const Merits factors = merit_factors(profiles_, settled_.size(), merits_plus({}));
  PairCosts costs{n_, {}};
  for (size_t p = 0; p < profiles_.size(); ++p) {
    if (factors[p].empty()) continue;
    auto kernel = std::ranges::find(costs.kernels, kernels_[p], &PairCosts::Kernel::values);
    if (kernel == costs.kernels.end())
      kernel = costs.kernels.insert(kernel, {kernels_[p], std::vector<double>(n_ * n_)});
    const double factor = to_double(factors[p].front()) * profiles_[p].settings.product[settled_.size()];
    for (size_t pair = 0; pair < n_ * n_; ++pair) kernel->weights[pair] += factor * products_[p][pair];
    for (u64 a = 0; a < n_; ++a) kernel->weights[a * n_ + a] = 0;
  }
  return costs;
}

}  // namespace cbs
