#include "criteria/measures/quality.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/counting/ranks.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Projections times points; about a quarter of an hour's counting.
constexpr double kMostQualityWork = 1e10;

/// The scope cut down to one order, after checking that this order is affordable.
Scope at_order(const Scope& scope, size_t order, size_t dimensions) {
  const double projections = static_cast<double>(dimensions) / static_cast<double>(order) *
                             choices(std::min(scope.window(order, 0), dimensions - 1), order - 1);
  const u64 n = scope.sample.largest();
  const double each =
      scope.by_ranks() ? 10 + choices(floor_log(scope.sample.net_base, n) + order, order) : static_cast<double>(n);
  if (order > 2 && projections * std::min(each, static_cast<double>(n)) > kMostQualityWork) {
    refuse("the answer lies among {:.2g} projections of order {}, too many to try; limit it with --order or --window",
           projections, order);
  }
  Scope narrowed = scope;
  narrowed.order = order;
  narrowed.require_feasible(dimensions, 1);
  return narrowed;
}

/// The first depth at which a repeated value makes C_b exceed 1.
CbValue dependence_of_repeats(const Scope& scope, const Columns& column) {
  const u64 n = scope.sample.largest();
  const size_t depth = floor_log(column.all().front()->base, u128{n} * n) + 1;
  return Counter(scope, 1, {1, kAll, depth}, {n}).largest(column);
}

}  // namespace

std::optional<Finding> find_dependence(const PointSet& points, const Scope& scope, size_t threads) {
  const u64 n = scope.sample.largest();
  const size_t depth = scope.depth_at(n);
  std::optional<Finding> found;
  // If no two points share even the coarsest cell of any projection of one order, none do at a higher order.
  bool any_pairs = true;
  for (size_t order = 1; order <= std::min({scope.order, depth, points.dimensions()}) && any_pairs && !found; ++order) {
    const Counter counter(scope, order, {1, kAll, depth}, {n});
    any_pairs = false;
    const auto measure = [&](const Projection&, const Columns& columns) {
      const CbValue value = counter.largest(columns);
      return order == 1 && columns.all().front()->repeats && value.exact() <= 1 ? dependence_of_repeats(scope, columns)
                                                                                : value;
    };
    for_each_projection(points, at_order(scope, order, points.dimensions()), order, order, threads, measure,
                        [&](const Projection& projection, const CbValue& value) {
                          any_pairs = any_pairs || value.scaled_pairs() > 0;
                          if (value.scaled_pairs() > n * (n - 1)) found = {projection, n, value};
                          return !found;
                        });
  }
  return found;
}

size_t t_value(const PointSet& points, const Scope& scope, size_t threads) {
  const u64 n = scope.sample.largest();
  const u32 base = scope.base_of(*points.coordinates.front(), 0);
  for (size_t j = 1; j < points.dimensions(); ++j) {
    if (scope.base_of(*points.coordinates[j], j) == base) continue;
    refuse("a t-value needs one base for all coordinates; give it with --criterion-base");
  }
  if (!is_power_of(base, n)) {
    refuse("a t-value needs n to be a power of the base, and {} is no power of {}; change -n or --criterion-base", n,
           base);
  }
  const size_t m = floor_log(base, n);
  if (scope.by_ranks() && !scope.narrowing && std::ranges::min(scope.windows) >= points.dimensions() - 1)
    return m - strength_by_ranks(points, scope, threads);
  size_t strength = m;  // every k up to this level spreads the points evenly, as far as is known
  for (size_t order = 1; order <= std::min({scope.order, strength, points.dimensions()}); ++order) {
    Scope narrowed = at_order(scope, order, points.dimensions());
    narrowed.depth = strength;
    const Counter counter(narrowed, order, {1, kAll, strength}, {n});
    const auto even_up_to = [&](const Projection&, const Columns& columns) {
      size_t level = m;
      for (const Tally& tally : counter.count(columns).front()) {
        if (tally.pairs != n * (n / static_cast<u64>(tally.cells) - 1)) level = std::min(level, level_of(tally.k) - 1);
      }
      return level;
    };
    for_each_projection(points, narrowed, order, order, threads, even_up_to, [&](const Projection&, size_t level) {
      strength = std::min(strength, level);
      return strength >= order;
    });
  }
  return m - strength;
}

std::optional<u32> repairing_base(const PointSet& points, const Scope& scope, size_t threads) {
  require_memory(64 * static_cast<double>(scope.sample.largest()));
  if (find_repeats(points, scope.sample).coordinate) return std::nullopt;
  Scope trial = scope;
  for (u64 base = 2; base <= kLargestBase; base = prime_at_least(base + 1)) {
    trial.base = static_cast<u32>(base);
    if (!find_dependence(points, trial, threads)) return trial.base;
  }
  return std::nullopt;
}

Repeats find_repeats(const PointSet& points, const Sample& sample) {
  struct Entry {
    u64 group;
    u64 value;
    u64 index;
    bool operator<(const Entry& other) const {
      return std::tie(group, value, index) < std::tie(other.group, other.value, other.index);
    }
  };
  Repeats repeats;
  std::vector<u64> values(sample.largest());
  std::vector<Entry> alike;  // the points that agree with another in every coordinate so far
  for (u64 i = 0; i < values.size(); ++i) alike.push_back({0, 0, i});
  for (size_t j = 0; j < points.dimensions() && (!alike.empty() || !repeats.coordinate); ++j) {
    points.coordinates[j]->numerators(sample.start, values);
    for (Entry& entry : alike) entry.value = values[entry.index];
    std::sort(alike.begin(), alike.end());
    std::vector<Entry> still;
    for (size_t i = 1; i < alike.size(); ++i) {
      const Entry& before = alike[i - 1];
      if (alike[i].group != before.group || alike[i].value != before.value) continue;
      if (still.empty() || still.back().index != before.index) still.push_back({before.index, 0, before.index});
      still.push_back({still.back().group, 0, alike[i].index});
    }
    alike = std::move(still);
    if (repeats.coordinate) continue;
    std::ranges::sort(values);
    if (std::ranges::adjacent_find(values) != values.end()) repeats.coordinate = j;
  }
  for (const Entry& entry : alike) {
    if (entry.index == entry.group) continue;
    if (repeats.points++ == 0 || entry.index < repeats.second)
      std::tie(repeats.first, repeats.second) = std::tie(entry.group, entry.index);
  }
  return repeats;
}

}  // namespace cbs
