#include "criteria/measures/discrepancy.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/machine/memory.hpp"
#include "support/machine/meter.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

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

void require_discrepancies(const Sample& sample, size_t dimensions) {
  if (std::pow(static_cast<double>(sample.largest()), 2) * static_cast<double>(dimensions) > kMostDiscrepancyWork) {
    refuse("discrepancies compare all pairs of points, and n^2 s may be at most {:.0e}; lower -n",
           kMostDiscrepancyWork);
  }
}

Discrepancies discrepancies(const PointSet& points, const Sample& sample, size_t threads) {
  const size_t n = sample.largest();
  const size_t s = points.dimensions();
  const auto count = static_cast<double>(n);
  require_discrepancies(sample, s);
  require_memory(8.0 * count * static_cast<double>(s + 8));
  const std::vector<double> rows = point_rows(points, sample.start, n);

  // Each point's share of the squares. Long doubles hold the products of many dimensions, and the cancellation.
  using Four = std::array<long double, 4>;
  std::vector<Four> shares(n);
  Meter meter("comparing pairs of points", count * (count + 1) / 2);
  parallel_for(n, threads, [&](size_t i, size_t) {
    const double* x = &rows[i * s];
    Four single{1, 1, 0, 1};
    for (size_t j = 0; j < s; ++j) {
      const long double away = std::fabs(x[j] - 0.5L);
      single[0] *= (1 - static_cast<long double>(x[j]) * x[j]) / 2;
      single[1] *= 1 + away * (1 - away) / 2;
      single[3] *= 5.0L / 3 - away * (1 + away) / 4;
    }
    Four paired{};
    for (size_t other = 0; other <= i; ++other) {
      const double* y = &rows[other * s];
      long double star = other == i ? 1 : 2;
      long double centred = star;
      long double wrap_around = star;
      long double mixture = star;
      for (size_t j = 0; j < s; ++j) {
        const long double away = std::fabs(x[j] - 0.5L) + std::fabs(y[j] - 0.5L);
        const long double apart = std::fabs(static_cast<long double>(x[j]) - y[j]);
        star *= 1.0L - std::max(x[j], y[j]);
        centred *= 1 + (away - apart) / 2;
        wrap_around *= 1.5L - apart * (1 - apart);
        mixture *= 1.875L - (away + apart * (3 - 2 * apart)) / 4;
      }
      paired = {paired[0] + star, paired[1] + centred, paired[2] + wrap_around, paired[3] + mixture};
    }
    for (size_t kind = 0; kind < paired.size(); ++kind)
      shares[i][kind] = (paired[kind] / count - 2 * single[kind]) / count;
    meter.add(static_cast<double>(i + 1));
  });
  Four squares{std::pow(3.0L, -static_cast<long double>(s)), std::pow(13.0L / 12, s), -std::pow(4.0L / 3, s),
               std::pow(19.0L / 12, s)};
  for (const Four& share : shares) std::ranges::transform(squares, share, squares.begin(), std::plus());
  for (long double& square : squares) square = std::max(square, 0.0L);
  return {std::sqrt(squares[0]), squares[1], squares[2], squares[3],
          s <= 2 ? std::optional(star_discrepancy(rows, s)) : std::nullopt};
}

}  // namespace cbs
