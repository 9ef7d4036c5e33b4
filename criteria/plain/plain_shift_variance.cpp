#include "criteria/plain/plain_shift_variance.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "criteria/profiles/variance_value.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {
namespace {

DoubleDouble analytic_product(double c, u64 word) {
  DoubleDouble product{1};
  for (int a = 64; a > 0; --a, word >>= 1)
    product = plus(product, times(product, {std::ldexp(word % 2 == 0 ? c : -c, -2 * a)}));
  return product;
}

/// By the sum of two cells: the mean product of the function's deviations there, over its variance. Two halves of the
/// cells at a time, since term by term would take n^2.
std::vector<Wide> dyadic_correlation(std::span<const Wide> values) {
  if (values.size() == 1) return {values[0] * values[0]};
  const size_t half = values.size() / 2;
  std::vector<Wide> sums;
  std::vector<Wide> differences;
  for (size_t i = 0; i < half; ++i) {
    sums.push_back(values[i] + values[half + i]);
    differences.push_back(values[i] - values[half + i]);
  }
  std::vector<Wide> found = dyadic_correlation(sums);
  differences = dyadic_correlation(differences);
  for (size_t i = 0; i < half; ++i) {
    found.push_back(found[i] - differences[i]);
    found[i] += differences[i];
  }
  return found;
}

class PlainKernel {
 public:
  explicit PlainKernel(Smoothness smoothness) : smoothness_(smoothness) {
    if (smoothness.kind == Smoothness::Kind::analytic) {
      const DoubleDouble at_zero = analytic_product(smoothness.c, 0);
      table_ = {to_pair(1 / (Wide(at_zero.high) + at_zero.low - 1))};
    } else if (smoothness.kind == Smoothness::Kind::normal) {
      const std::vector<double> samples = normal_samples(smoothness.c);
      std::vector<Wide> deviations(samples.begin(), samples.end());
      const Wide mean = std::accumulate(deviations.begin(), deviations.end(), Wide()) / samples.size();
      for (Wide& deviation : deviations) deviation -= mean;
      const std::vector<Wide> correlation = dyadic_correlation(deviations);
      for (const Wide& value : correlation) table_.push_back(to_pair(value / correlation.front()));
    } else {
      for (int zeros = 0; zeros <= 64; ++zeros)
        table_.push_back(
            to_pair(1 - (1 - Wide(smoothness.c)) * (2 - smoothness.decay()) * pow(Wide(smoothness.decay()), zeros)));
    }
  }

  DoubleDouble operator()(u64 word) const {
    if (smoothness_.symmetric) word = word >> 63 == 0 ? 2 * word : ~(2 * word);
    if (smoothness_.kind == Smoothness::Kind::normal) return table_[word >> (64 - kNormalDigits)];
    if (smoothness_.kind == Smoothness::Kind::analytic)
      return times(table_.front(), plus(analytic_product(smoothness_.c, word), {-1}));
    const int zeros = std::countl_zero(word);
    DoubleDouble sum;
    for (int a = 64; a > 0; --a, word >>= 1)
      sum = plus(sum, times(a <= zeros + 1 ? DoubleDouble{1} : table_[zeros],
                            {std::ldexp(word % 2 == 0 ? 3.0 : -3.0, -2 * a)}));
    return sum;
  }

 private:
  Smoothness smoothness_;
  std::vector<DoubleDouble> table_;
};

class PlainShiftVariance {
 public:
  explicit PlainShiftVariance(const ShiftSettings& settings) : settings_(settings) {
    require_memory(
        std::ldexp(16.0 * static_cast<double>(settings.profiles.size() + 2), static_cast<int>(settings.columns())));
  }

  Rational operator()(const PointSet& points, size_t j, size_t /*end*/,
                      const std::optional<Criterion::Enough>& /*enough*/) {
    if (settled_.empty() ||
        std::ranges::mismatch(settled_, std::span(points.coordinates).first(j + 1)).in1 != settled_.end()) {
      settled_.clear();
      products_.clear();
      for (const ShiftProfile& profile : settings_.profiles) products_.emplace_back(size_t{1} << profile.columns);
    }
    while (settled_.size() <= j) take_in(points.coordinates[settled_.size()]);
    std::vector<std::vector<double>> variances(products_.size(), std::vector<double>(settings_.columns() + 1));
    for (size_t p = 0; p < products_.size(); ++p) {
      for (size_t m = 1; m <= settings_.profiles[p].columns && j < settings_.profiles[p].dimensions; ++m)
        variances[p][m] = std::ldexp(sum_of(std::span(products_[p]).first(size_t{1} << m)).high, -static_cast<int>(m));
    }
    return exactly(settings_.value(j, variances));
  }

 private:
  static DoubleDouble sum_of(std::span<const DoubleDouble> terms) {
    return terms.size() == 1 ? terms.front()
                             : plus(sum_of(terms.first(terms.size() / 2)), sum_of(terms.last(terms.size() / 2)));
  }

  const PlainKernel& kernel_of(Smoothness smoothness) {
    return kernels_.try_emplace(smoothness, smoothness).first->second;
  }

  void take_in(const CoordinatePtr& coordinate) {
    binary_matrix(*coordinate, settings_.columns());
    std::vector<u64> words(size_t{1} << settings_.columns());
    coordinate->cells(0, kTwoTo64, words);
    for (size_t p = 0; p < products_.size(); ++p) {
      const DoubleDouble gamma{settings_.profiles[p].gamma(settled_.size())};
      if (gamma.high == 0) continue;
      const PlainKernel& phi = kernel_of(settings_.profiles[p].smoothness);
      for (size_t i = 0; i < products_[p].size(); ++i) {
        // A digital shift moves all points alike, so it is taken out again.
        const DoubleDouble term = times(gamma, phi(words[i] ^ words[0]));
        products_[p][i] = plus(plus(products_[p][i], term), times(products_[p][i], term));
      }
    }
    settled_.push_back(coordinate);
  }

  const ShiftSettings& settings_;
  std::map<Smoothness, PlainKernel> kernels_;
  std::vector<CoordinatePtr> settled_;
  std::vector<std::vector<DoubleDouble>> products_;  // by profile and point, less 1
};

}  // namespace

Criterion::PlainValue plain_shift_variance(const ShiftSettings& settings) { return PlainShiftVariance(settings); }

}  // namespace cbs
