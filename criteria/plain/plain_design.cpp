#include "criteria/plain/plain_design.hpp"

#include <algorithm>

#include "criteria/profiles/kernel_polynomial.hpp"
#include "sequences/families/design.hpp"

namespace cbs {
namespace {

class PlainPairs {
 public:
  explicit PlainPairs(const PAlphaSettings& settings) : settings_(settings), n_(settings.modulus()) {}

  /// The merit before coordinate j, and with it.
  std::array<long double, 2> merits(const PointSet& points, size_t j) {
    if (kernel_.empty() ||
        std::ranges::mismatch(settled_, std::span(points.coordinates).first(j)).in1 != settled_.end()) {
      kernel_ = kernel_values(settings_, n_);
      settled_.clear();
      products_.assign(n_ * n_, 1);
      merit_ = 0;
    }
    while (settled_.size() < j) {
      const size_t next = settled_.size();
      merit_ += addition(points, next);
      settled_.push_back(points.coordinates[next]);
      if (settings_.window != kAll) std::ranges::fill(products_, 1);
      for (size_t i = settings_.window == kAll ? next : next + 1 - std::min(next + 1, settings_.window); i <= next; ++i)
        for_each_term(points, i, [&](size_t pair, long double term) { products_[pair] *= 1 + term; });
    }
    return {merit_, merit_ + addition(points, j)};
  }

 private:
  template <class Visit>
  void for_each_term(const PointSet& points, size_t j, Visit visit) const {
    const std::vector<u64> x = places_of(*points.coordinates[j], n_);
    const long double weight = settings_.product[j];
    for (u64 a = 0; a < n_; ++a) {
      for (u64 b = 0; b < n_; ++b) visit(a * n_ + b, weight * kernel_[std::max(x[a], x[b]) - std::min(x[a], x[b])]);
    }
  }

  long double addition(const PointSet& points, size_t j) const {
    long double sum = 0;
    for_each_term(points, j, [&](size_t pair, long double term) { sum += (products_[pair] - 1) * term; });
    // The column's own term is known, and the table of w is too coarse for it.
    return (sum / n_ + settings_.product[j] * to_double(kernel_total(settings_, n_))) / n_;
  }

  const PAlphaSettings& settings_;
  u64 n_;
  std::vector<double> kernel_;
  std::vector<long double> products_;
  long double merit_ = 0;
  std::vector<CoordinatePtr> settled_;
};

}  // namespace

Criterion::PlainValue plain_design(std::span<const LatticeProfile> profiles) {
  std::vector<PlainPairs> sums;
  for (const LatticeProfile& profile : profiles) sums.emplace_back(profile.settings);
  return [profiles, sums](const PointSet& points, size_t j, size_t /*end*/,
                          const std::optional<Criterion::Enough>& /*enough*/) mutable {
    Merits before(profiles.size());
    Merits after(profiles.size());
    for (size_t p = 0; p < profiles.size(); ++p) {
      if (!profiles[p].reaches(j)) continue;
      const auto [without, with] = sums[p].merits(points, j);
      before[p] = {exactly(std::max(static_cast<double>(without), 0.0))};
      after[p] = {exactly(std::max(static_cast<double>(with), 0.0))};
    }
    return profiles_value(profiles, merit_factors(profiles, j, before), after);
  };
}

}  // namespace cbs
