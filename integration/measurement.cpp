#include "integration/measurement.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "support/machine/parallel.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Long doubles keep a sum of many terms from hiding the error of a good rule.
long double sum_over(const PointSet& points, const Integrand& integrand, u64 first, u64 end, Meter& meter) {
  const size_t s = integrand.dimensions;
  const u64 block = std::clamp<u64>(std::bit_floor(131072 / s), 64, 1024);
  thread_local std::vector<double> rows;
  long double sum = 0;
  for (; first < end; first += block) {
    const u64 count = std::min(block, end - first);
    rows.resize(count * s);
    fill_rows(points, first, rows);
    for (size_t i = 0; i < rows.size(); i += s) sum += integrand.at(std::span(rows).subspan(i, s));
    meter.add(static_cast<double>(count));
  }
  return sum;
}

class Estimator {
 public:
  Estimator(const Source& source, DrawOptions how, const Integrand& integrand, const Experiment& experiment)
      : source_(source), how_(std::move(how)), integrand_(integrand), experiment_(experiment) {
    if (integrand.on_triangle && !how_.triangle) how_.triangle = Triangle();
    if (!integrand.on_triangle && how_.on_triangle(source)) {
      refuse("these points lie on a triangle and the function on a cube; choose f1, f2, f3 or basket");
    }
  }

  Draw draw_at(u64 size, u64 replicate) const {
    const Request request{
        integrand_.dimensions, {size}, experiment_.start, std::nullopt, replicate_key(how_.seed, replicate)};
    return draw(source_, how_, request, Dropping::fixed_budget);
  }

  bool extensible() const { return how_.extensible(source_); }

  /// One replicate's estimate at each size.
  std::vector<double> estimates(u64 replicate, Meter& meter) const {
    std::vector<double> values;
    Draw points;
    long double sum = 0;
    u64 summed = 0;
    for (const u64 size : experiment_.sizes) {
      if (!extensible()) {
        points = draw_at(size, replicate);
        sum = sum_over(points.points, integrand_, points.first, points.first + points.count, meter);
      } else {
        if (summed == 0) points = draw_at(experiment_.sizes.back(), replicate);
        sum += sum_over(points.points, integrand_, points.first + summed, points.first + size, meter);
        summed = size;
      }
      values.push_back(static_cast<double>(sum / size));
    }
    return values;
  }

 private:
  const Source& source_;
  DrawOptions how_;
  const Integrand& integrand_;
  const Experiment& experiment_;
};

}  // namespace

void require_measurable(const Source& source, const DrawOptions& how, const Integrand& integrand,
                        const Experiment& experiment) {
  const Estimator estimator(source, how, integrand, experiment);
  for (const u64 size : experiment.sizes) {
    if (!estimator.extensible() || size == experiment.sizes.back()) estimator.draw_at(size, 0);
  }
}

double points_measured(const Source& source, const DrawOptions& how, const Experiment& experiment) {
  const u64 each = how.extensible(source) ? experiment.sizes.back()
                                          : std::accumulate(experiment.sizes.begin(), experiment.sizes.end(), u64{0});
  return static_cast<double>(each) * static_cast<double>(experiment.replicates);
}

std::vector<Measurement> measure(const Source& source, const DrawOptions& how, const Integrand& integrand,
                                 const Experiment& experiment, size_t threads, Meter* meter) {
  Meter own("integrating", points_measured(source, how, experiment));
  const Estimator estimator(source, how, integrand, experiment);
  std::vector<std::vector<double>> estimates(experiment.replicates);
  parallel_for(estimates.size(), threads, [&](size_t replicate, size_t) {
    estimates[replicate] = estimator.estimates(replicate, meter != nullptr ? *meter : own);
  });

  const auto count = static_cast<double>(estimates.size());
  std::vector<Measurement> measurements;
  for (size_t s = 0; s < experiment.sizes.size(); ++s) {
    long double sum = 0;
    for (const auto& replicate : estimates) sum += replicate[s];
    Measurement measurement{experiment.sizes[s], static_cast<double>(sum / count), std::nullopt, std::nullopt};
    if (!std::isfinite(measurement.estimate))
      refuse("the function is not finite at some of these points; check its domain and parameters");
    const auto squares_about = [&](double centre) {
      double squares = 0;
      for (const auto& replicate : estimates) squares += std::pow(replicate[s] - centre, 2);
      return squares;
    };
    if (count > 1) measurement.variance = squares_about(measurement.estimate) / (count - 1);
    if (measurement.variance > 0) {
      double fourth = 0;
      for (const auto& replicate : estimates)
        fourth += std::pow(std::pow(replicate[s] - measurement.estimate, 2) / *measurement.variance, 2) / count;
      measurement.variance_error =
          *measurement.variance * std::sqrt(std::max(fourth - (count - 3) / (count - 1), 1 / count) / count);
    }
    if (integrand.exact) measurement.mean_squared_error = squares_about(*integrand.exact) / count;
    for (const auto& replicate : estimates) measurement.estimates.push_back(replicate[s]);
    measurements.push_back(std::move(measurement));
  }
  return measurements;
}

}  // namespace cbs
