// Definitions with no thought for speed, to test against.
#pragma once

// The definitions, pair by pair and in whole numbers. Nothing here counts cells.

#include "tests/helpers.hpp"

namespace cbs {

class NaivePoints {
 public:
  NaivePoints(const PointSet& points, const Scope& scope, u64 n) : n_(n) {
    for (const CoordinatePtr& coordinate : points.coordinates) {
      bases_.push_back(scope.base_of(*coordinate, bases_.size()));
      denominators_.push_back(coordinate->denominator());
      coordinate->numerators(scope.sample.start, numerators_.emplace_back(n));
    }
  }

  u64 size() const { return n_; }
  u32 base(size_t j) const { return bases_[j]; }

  /// How many leading digits two points share in one coordinate, by long division; at most 64.
  size_t shared_digits(size_t j, u64 a, u64 b) const {
    u128 x = numerators_[j][a];
    u128 y = numerators_[j][b];
    size_t shared = 0;
    for (; shared < 64 && x * bases_[j] / denominators_[j] == y * bases_[j] / denominators_[j]; ++shared) {
      x = x * bases_[j] % denominators_[j];
      y = y * bases_[j] % denominators_[j];
    }
    return shared;
  }

  /// The ordered pairs of distinct points, by the digits they share in each coordinate.
  std::map<std::vector<size_t>, u64> pairs(const Projection& projection) const {
    std::map<std::vector<size_t>, u64> counts;
    std::vector<size_t> shared(projection.size());
    for (u64 a = 0; a < n_; ++a) {
      for (u64 b = 0; b < a; ++b) {
        for (size_t i = 0; i < shared.size(); ++i) shared[i] = shared_digits(projection[i], a, b);
        counts[shared] += 2;
      }
    }
    return counts;
  }

  Rational c(const Projection& projection, const std::map<std::vector<size_t>, u64>& counts, const Shape& k) const {
    Integer scaled = 0;
    for (const auto& [shared, count] : counts) {
      if (std::equal(shared.begin(), shared.end(), k.begin(), std::greater_equal())) scaled += count;
    }
    for (size_t i = 0; i < projection.size(); ++i) scaled *= pow(Integer(bases_[projection[i]]), k[i]);
    return ratio(scaled, n_ * (n_ - 1));
  }

  Rational largest_c(const Projection& projection, size_t depth) const {
    const auto counts = pairs(projection);
    size_t most = 1;
    for (const auto& entry : counts) most = std::max(most, *std::ranges::max_element(entry.first));
    Rational largest;
    for_each_shape(projection.size(), {1, most, depth},
                   [&](const Shape& k) { largest = std::max(largest, c(projection, counts, k)); });
    return largest;
  }

 private:
  u64 n_;
  std::vector<u32> bases_;
  std::vector<u128> denominators_;
  std::vector<std::vector<u64>> numerators_;
};

/// The projections that end in coordinate j, by trying every subset.
inline std::vector<Projection> naive_projections(const Scope& scope, size_t j, size_t largest_order) {
  std::vector<Projection> projections;
  for (u64 subset = 0; subset < u64{1} << j; ++subset) {
    Projection projection;
    for (size_t i = 0; i <= j; ++i) {
      if (i == j || (subset >> i & 1) != 0) projection.push_back(i);
    }
    const size_t order = projection.size();
    const size_t window = order < 2 ? 0 : scope.windows[std::min(order - 2, scope.windows.size() - 1)];
    if (order <= std::min(scope.order, largest_order) && j - projection.front() <= window)
      projections.push_back(projection);
  }
  return projections;
}

}  // namespace cbs
