#include "criteria/measures/discrepancy.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/input_error.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace cbs {
namespace {

constexpr double kMostDiscrepancyWork = 1e12;

/// The supremum is met at a box whose corner has the coordinates of points, or 1: just short of the corner for too few
/// points, and just past it for too many.
double star_discrepancy(const std::vector<double>& rows, size_t dimensions) {
  std::vector<std::pair<double, double>> points;
  for (size_t i = 0; i < rows.size(); i += dimensions) points.emplace_back(rows[i], dimensions == 2 ? rows[i + 1] : 0);
  std::ranges::sort(points);
  const auto n = static_cast<double>(points.size());
  double worst = 0;
  if (dimensions == 1) {
    for (size_t i = 0; i < points.size(); ++i) {
      worst = std::max(worst, 0.5 / n + std::fabs(points[i].first - (static_cast<double>(i) + 0.5) / n));
    }
    return worst;
  }
  std::vector<double> heights{1};  // of the points to the left, in order, and the top side
  points.emplace_back(1, 1);
  for (size_t i = 0; i < points.size(); ++i) {
    const double x = points[i].first;
    for (size_t below = 0; below < heights.size(); ++below) {
      worst = std::max(worst, x * heights[below] - static_cast<double>(below) / n);
    }
    heights.insert(std::ranges::lower_bound(heights, points[i].second), points[i].second);
    for (size_t within = 1; within < heights.size() && i + 1 < points.size(); ++within) {
      worst = std::max(worst, static_cast<double>(within) / n - x * heights[within - 1]);
    }
  }
  return worst;
}

}  // namespace

Discrepancies discrepancies(const PointSet& points, const Sample& sample, size_t threads) {
  const size_t n = sample.largest();
  const size_t s = points.dimensions();
  const auto count = static_cast<double>(n);
  if (count * count * static_cast<double>(s) > kMostDiscrepancyWork) {
    refuse("discrepancies compare all pairs of points, and n^2 s may be at most {:.0e}; lower -n",
           kMostDiscrepancyWork);
  }
  require_memory(8.0 * count * static_cast<double>(s + 8));
  const std::vector<double> rows = point_rows(points, sample.start, n);

  // Each point's share of the two squares. Long doubles hold the products of many dimensions, and the cancellation.
  std::vector<std::array<long double, 2>> shares(n);
  parallel_for(n, threads, [&](size_t i, size_t) {
    const double* x = &rows[i * s];
    std::array<long double, 2> single{1, 1};
    for (size_t j = 0; j < s; ++j) {
      const long double away = std::fabs(x[j] - 0.5L);
      single[0] *= (1 - static_cast<long double>(x[j]) * x[j]) / 2;
      single[1] *= 1 + away * (1 - away) / 2;
    }
    std::array<long double, 2> paired{0, 0};
    for (size_t other = 0; other <= i; ++other) {
      const double* y = &rows[other * s];
      long double star = other == i ? 1 : 2;
      long double centred = star;
      for (size_t j = 0; j < s; ++j) {
        star *= 1.0L - std::max(x[j], y[j]);
        centred *=
            1 +
            (std::fabs(x[j] - 0.5L) + std::fabs(y[j] - 0.5L) - std::fabs(static_cast<long double>(x[j]) - y[j])) / 2;
      }
      paired[0] += star;
      paired[1] += centred;
    }
    for (size_t kind = 0; kind < 2; ++kind) shares[i][kind] = (paired[kind] / count - 2 * single[kind]) / count;
  });
  std::array<long double, 2> squares{std::pow(3.0L, -static_cast<long double>(s)), std::pow(13.0L / 12, s)};
  for (const auto& share : shares) squares = {squares[0] + share[0], squares[1] + share[1]};
  return {std::sqrt(std::max(squares[0], 0.0L)), std::max(squares[1], 0.0L),
          s <= 2 ? std::optional(star_discrepancy(rows, s)) : std::nullopt};
}

}  // namespace cbs
