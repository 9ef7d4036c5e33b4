#include "criteria/plain/plain_variance.hpp"

#include <bit>
#include <cmath>

#include "criteria/plain/word_array.hpp"
#include "criteria/profiles/variance_value.hpp"
#include "support/machine/memory.hpp"

namespace cbs {
namespace {

/// phi at each point. A digital shift moves all points alike, so it is taken out again.
WordArray factor_at_points(const Coordinate& coordinate, size_t columns, Levels levels) {
  const size_t digits = binary_matrix(coordinate, columns).rows;
  // Level 0 adds this where the first digit is 0, and takes it away elsewhere.
  const Wide lacking = levels.symmetric ? 1 - Wide(levels.decay) : Wide(0);
  std::array<DoubleDouble, 65> by_width{to_pair(1 - lacking)};
  Wide deeper = 1;
  for (size_t width = digits; width > 0; --width, deeper *= levels.decay)
    by_width[width] = to_pair(1 - (2 - Wide(levels.decay)) * deeper + (width == digits ? lacking : -lacking));
  std::vector<u64> points(size_t{1} << columns);
  coordinate.numerators(0, points);
  WordArray factor(points.size(), 0);
  for (size_t i = 0; i < points.size(); ++i) factor.set(i, by_width[std::bit_width(points[i] ^ points[0])]);
  return factor;
}

/// One profile: by point, the sums over the projections of each order from 0. Product weights have all orders in [1].
class PlainProfile {
 public:
  PlainProfile(const Profile& profile, size_t columns) : profile_(profile), columns_(columns) { clear(); }

  /// What coordinate j adds at each size, and the least that any coordinate could.
  void find_additions(size_t j, const WordArray& factor, std::vector<double>& added, std::vector<double>& least) const {
    for (size_t l = 0; l < sums_.size(); ++l) {
      const Wide weight = Wide(profile_.weights.product[j]) * (all_orders() ? 1 : profile_.weights.orders[l]);
      Wide sum = sums_[l].dot(factor, 0, 1);
      double at_origin = to_double(weight * sums_[l].dot(sums_[0], 0, 1));
      for (size_t m = 1, half = 1; m <= columns_; ++m, half *= 2) {
        sum += sums_[l].dot(factor, half, half);
        added[m] += to_double(weight * sum / (2 * half));
        least[m] += at_origin *= profile_.levels.decay / 2;
      }
    }
  }

  void take_in(const PointSet& points, size_t j, const WordArray& factor) {
    if (j < profile_.window) return multiply_by(j, factor);
    clear();
    for (size_t i = j + 1 - profile_.window; i <= j; ++i)
      multiply_by(i, factor_at_points(*points.coordinates[i], columns_, profile_.levels));
  }

 private:
  bool all_orders() const { return profile_.weights.orders.empty(); }

  void clear() {
    sums_.assign(all_orders() ? 2 : profile_.weights.orders.size(), WordArray(size_t{1} << columns_, 0));
    sums_[0] = WordArray(size_t{1} << columns_, 1);
  }

  void multiply_by(size_t j, const WordArray& factor) {
    WordArray weighted(size_t{1} << columns_, 0);
    weighted.add(profile_.weights.product[j], factor);
    if (all_orders()) sums_[1].add_products(sums_[1], weighted);
    for (size_t l = sums_.size(); l-- > 1;) {
      sums_[l].add_products(sums_[l - 1], weighted);
      if (profile_.fade != 1) sums_[l].add(Wide(profile_.fade) - 1, sums_[l]);
    }
  }

  const Profile& profile_;
  size_t columns_;
  std::vector<WordArray> sums_;
};

class PlainVariance {
 public:
  explicit PlainVariance(const VarianceSettings& settings) : settings_(settings) {
    double arrays = 5;
    for (const Profile& profile : settings.profiles)
      arrays += static_cast<double>(std::max<size_t>(profile.weights.orders.size(), 2));
    require_memory(std::ldexp(16 * arrays, static_cast<int>(settings.columns())));
  }

  Rational operator()(const PointSet& points, size_t j, size_t /*end*/,
                      const std::optional<Criterion::Enough>& /*enough*/) {
    if (settled_.empty() ||
        std::ranges::mismatch(settled_, std::span(points.coordinates).first(j)).in1 != settled_.end()) {
      settled_.clear();
      profiles_.clear();
      for (const Profile& profile : settings_.profiles) profiles_.emplace_back(profile, settings_.columns());
      variances_ = zeros();
    }
    while (settled_.size() < j) settle_next(points);
    return exactly(settle_next(points));
  }

 private:
  Variances zeros() const { return {settings_.profiles.size(), std::vector<double>(settings_.columns() + 1)}; }

  double settle_next(const PointSet& points) {
    const size_t j = settled_.size();
    Variances added = zeros();
    Variances least = zeros();
    for (const Levels levels : settings_.decays()) {
      std::optional<WordArray> factor;
      for (size_t p = 0; p < profiles_.size(); ++p) {
        if (settings_.profiles[p].levels != levels || j >= settings_.profiles[p].dimensions) continue;
        if (!factor) factor = factor_at_points(*points.coordinates[j], settings_.columns(), levels);
        profiles_[p].find_additions(j, *factor, added[p], least[p]);
        profiles_[p].take_in(points, j, *factor);
      }
    }
    const double value = value_on(value_line(settings_, j, variances_, least), settings_, added);
    for (size_t p = 0; p < added.size(); ++p)
      std::ranges::transform(variances_[p], added[p], variances_[p].begin(), std::plus());
    settled_.push_back(points.coordinates[j]);
    return value;
  }

  const VarianceSettings& settings_;
  std::vector<PlainProfile> profiles_;
  std::vector<CoordinatePtr> settled_;
  Variances variances_;
};

}  // namespace

Criterion::PlainValue plain_variance(const VarianceSettings& settings) { return PlainVariance(settings); }

}  // namespace cbs
