#include "criteria/measures/projections.hpp"

#include <algorithm>

namespace cbs {
namespace {

/// Calls measure(counter, columns, n) at each size where the projection has shapes, and collect(u, size index, result).
template <class Measure, class Collect>
void for_each_count(const PointSet& points, const Scope& scope, size_t threads, Measure measure, Collect collect) {
  const std::vector<std::vector<Counter>> counters = counters_for(scope, points.dimensions());
  using Result = std::invoke_result_t<Measure, const Counter&, const Columns&, u64>;
  const auto at_each_size = [&](const Projection& projection, const Columns& columns) {
    std::vector<std::pair<size_t, Result>> results;
    for (size_t s = 0; s < counters.size(); ++s) {
      if (projection.size() > counters[s].size()) continue;
      results.emplace_back(s, measure(counters[s][projection.size() - 1], columns, scope.sample.sizes[s]));
    }
    return results;
  };
  for_each_projection(points, scope, 1, counters.back().size(), threads, at_each_size,
                      [&](const Projection& projection, const auto& results) {
                        for (const auto& result : results) collect(projection, result.first, result.second);
                        return true;
                      });
}

CbValue largest_value(const Counter& counter, const Columns& columns, u64 /*points*/) {
  return counter.largest(columns);
}

/// The values of one size.
class Average {
 public:
  void add(const CbValue& value) {
    sum_ += value.scaled_pairs();
    ++count_;
  }
  bool empty() const { return count_ == 0; }
  Rational mean(u64 n) const { return ratio(sum_, Integer(n * (n - 1)) * count_); }

 private:
  Integer sum_;
  u64 count_ = 0;
};

}  // namespace

void measure_projections(const PointSet& points, const Scope& scope, size_t threads,
                         const std::function<void(const Finding&)>& report) {
  for_each_count(points, scope, threads, largest_value,
                 [&](const Projection& projection, size_t s, const CbValue& value) {
                   report({projection, scope.sample.sizes[s], value});
                 });
}

std::vector<std::vector<Finding>> measure_levels(const PointSet& points, const Scope& scope, size_t threads) {
  const auto by_level = [](const Counter& counter, const Columns& columns, u64 n) {
    std::vector<std::optional<CbValue>> largest;
    for (const Tally& tally : counter.count(columns).front()) {
      const size_t level = level_of(tally.k);
      largest.resize(std::max(largest.size(), level));
      CbValue value(tally, columns, n);
      if (!largest[level - 1] || *largest[level - 1] < value) largest[level - 1] = std::move(value);
    }
    return largest;
  };
  std::vector<std::vector<Finding>> levels(scope.sample.sizes.size());
  for_each_count(points, scope, threads, by_level, [&](const Projection& projection, size_t s, const auto& largest) {
    const u64 n = scope.sample.sizes[s];
    levels[s].resize(std::max(levels[s].size(), largest.size()), {{}, n, {}});
    for (size_t l = 0; l < largest.size(); ++l) {
      if (largest[l] && levels[s][l].value < *largest[l]) levels[s][l] = {projection, n, *largest[l]};
    }
  });
  for (size_t s = 0; s < levels.size(); ++s) {
    const size_t depth = scope.depth_at(scope.sample.sizes[s]);
    if (depth != kAll) levels[s].resize(depth, {{}, scope.sample.sizes[s], {}});
    while (depth == kAll && levels[s].size() > 1 && levels[s].back().projection.empty()) levels[s].pop_back();
  }
  return levels;
}

Summary summarize(const PointSet& points, const Scope& scope, size_t threads) {
  const size_t sizes = scope.sample.sizes.size();
  std::vector<std::vector<CbValue>> margins(sizes);
  std::vector<Average> singles(sizes);
  std::vector<Average> joint(sizes);
  std::array<Finding, 2> worst;  // among single coordinates, and among the rest
  for_each_count(points, scope, threads, largest_value, [&](const Projection& projection, size_t s, CbValue value) {
    const bool is_joint = projection.size() > 1;
    if (!is_joint) margins[s].push_back(value);
    for (const size_t j : projection) value = std::max(value, margins[s][j]);
    (is_joint ? joint : singles)[s].add(value);
    Finding& leader = worst[is_joint ? 1 : 0];
    if (leader.projection.empty() || leader.value < value) leader = {projection, 0, value};
  });
  const Finding& leader = worst[worst[1].projection.empty() ? 0 : 1];
  Summary summary{leader.value.exact(), 0, leader.projection};
  for (size_t s = 0; s < sizes; ++s)
    summary.mean += (joint[s].empty() ? singles : joint)[s].mean(scope.sample.sizes[s]);
  return summary;
}

void measure_gains(const PointSet& points, const GainSettings& settings, size_t threads,
                   const std::function<void(const Projection&, const std::vector<Rational>&)>& report) {
  std::vector<GainCounter> counters;
  for (size_t order = 1; order <= settings.scope.order; ++order) counters.emplace_back(settings, order);
  const std::vector<Rational> level_weights = settings.level_weights();
  const auto measure = [&](const Projection& projection, const Columns& columns) {
    std::vector<u128> energies(level_weights.size());
    counters[projection.size() - 1].add(columns, energies);
    std::vector<u32> bases;
    for (const Cells* cells : columns.all()) bases.push_back(cells->base);
    const Rational weight = settings.projection_weight(projection, bases);
    std::vector<Rational> terms(energies.size());
    for (size_t i = 0; i < terms.size(); ++i) {
      if (energies[i] != 0) terms[i] = weight * level_weights[i] * Rational(Integer(energies[i]));
    }
    return terms;
  };
  for_each_projection(points, settings.scope, 1, kAll, threads, measure,
                      [&](const Projection& projection, const std::vector<Rational>& terms) {
                        report(projection, terms);
                        return true;
                      });
}

}  // namespace cbs
