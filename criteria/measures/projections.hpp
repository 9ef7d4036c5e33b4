// Looking at every projection of a finished point set.
#pragma once

#include <functional>
#include <vector>

#include "criteria/counting/counter.hpp"
#include "criteria/criterion.hpp"
#include "criteria/gain/gain.hpp"
#include "support/machine/meter.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {

/// Calls measure(u, columns) on threads for the projections of `least` to `most` coordinates, and then
/// collect(u, result) on the caller's thread, by last coordinate. Stops once `collect` returns false.
template <class Measure, class Collect>
void for_each_projection(const PointSet& points, const Scope& scope, size_t least, size_t most, size_t threads,
                         Measure measure, Collect collect) {
  constexpr size_t kBlock = 1024;
  CellCache cache(scope);
  Scope up_to_most = scope;
  up_to_most.order = std::min(scope.order, most);
  double total = 0;
  for (size_t j = 0; j < points.dimensions(); ++j) total += up_to_most.companion_count(j, j + 1);
  Meter meter("counting cells", total);
  for (size_t j = 0; j < points.dimensions(); ++j) {
    const std::vector<CellsPtr> cells = cache.fetch(points, j - std::min(j, scope.reach()), j + 1);
    std::vector<Projection> projections = scope.companions(j, j + 1, most);
    std::erase_if(projections, [&](const Projection& others) { return others.size() + 1 < least; });
    for (Projection& projection : projections) projection.push_back(j);
    for (size_t begin = 0; begin < projections.size(); begin += kBlock) {
      const auto block = std::span(projections).subspan(begin, std::min(kBlock, projections.size() - begin));
      std::vector<std::invoke_result_t<Measure, const Projection&, const Columns&>> results(block.size());
      parallel_for(block.size(), threads, [&](size_t i, size_t) {
        results[i] = measure(block[i], Columns(cells, block[i]));
        meter.add(1);
      });
      for (size_t i = 0; i < block.size(); ++i) {
        if (!collect(block[i], results[i])) return;
      }
    }
  }
}

struct Finding {
  Projection projection;
  u64 points = 0;
  CbValue value;
};

/// Each projection's largest C_b(k), at each size.
void measure_projections(const PointSet& points, const Scope& scope, size_t threads,
                         const std::function<void(const Finding&)>& report);

/// The largest C_b(k) of each |k| from 1, for each size in turn.
std::vector<std::vector<Finding>> measure_levels(const PointSet& points, const Scope& scope, size_t threads);

/// Over the projections of two or more coordinates, each raised to the values of its single coordinates. Where there
/// are none, over the single coordinates. With several sizes, the largest `max` and the sum of the means.
struct Summary {
  Rational max;
  Rational mean;
  Projection worst;
};
Summary summarize(const PointSet& points, const Scope& scope, size_t threads);

/// Each projection's weighted gains, by size and |k| as in GainSettings::level_weights.
void measure_gains(const PointSet& points, const GainSettings& settings, size_t threads,
                   const std::function<void(const Projection&, const std::vector<Rational>&)>& report);

}  // namespace cbs
