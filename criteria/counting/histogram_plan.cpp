#include "criteria/counting/histogram_plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <tuple>

#include "support/machine/cache_lock.hpp"

namespace cbs {
namespace {

size_t top_level(size_t order, const ShapeRange& range) { return std::min(range.depth, order * range.most); }

/// Estimated cycles to count `points` into a table and to clear it; the steps are the usual cache sizes.
double counting_cost(size_t level, u64 points) {
  const double bytes = std::ldexp(fits_short_counts(points) ? 2 : 4, static_cast<int>(level));
  double per_point = 6;
  if (bytes <= 512 * 1024) per_point = 2.2;
  if (bytes <= 32 * 1024) per_point = 1.3;
  return per_point * static_cast<double>(points) + bytes / 40;
}

class Planner {
 public:
  Planner(size_t order, const ShapeRange& range, size_t extra_bits) : range_(range), top_(top_level(order, range)) {
    plan_.order = order;
    for_each_shape(order, range, [&](const Shape& k) {
      missing_[k] = static_cast<u32>(plan_.shapes.size());
      plan_.shapes.push_back({k, std::ldexp(1.0, static_cast<int>(level_of(k))), 0});
      if (level_of(k) == top_) finest_.push_back(k);
    });
    while (!finest_.empty()) {
      const Shape k = best_root(finest_.front(), extra_bits);
      plan_.roots.push_back({k, static_cast<u8>(level_of(k)), claim(k), {}});
      fold_from(k);
    }
  }

  double cost(u64 points) const {
    double cycles = 0;
    for (const auto& root : plan_.roots) {
      cycles += counting_cost(root.level, points);
      for (const auto& fold : root.folds) cycles += 15 + std::ldexp(fits_short_counts(points) ? 0.07 : 0.2, fold.level);
    }
    return cycles;
  }

  HistogramPlan take() { return std::move(plan_); }

 private:
  bool refines(const Shape& fine, const Shape& coarse) const {
    return std::equal(fine.data(), fine.data() + plan_.order, coarse.data(), std::greater_equal());
  }

  /// The coarsest shape that refines `target` and as many other missing shapes as the extra bits allow.
  Shape best_root(const Shape& target, size_t extra_bits) const {
    Shape best = target;
    size_t most_covered = 0;
    if (extra_bits == 0) return best;
    for_each_shape(plan_.order, {0, extra_bits, extra_bits}, [&](Shape root) {
      if (level_of(root) != extra_bits) return;
      std::ranges::transform(root, target, root.begin(), std::plus<u8>());
      Shape needed = target;
      size_t covered = 0;
      for (const Shape& k : finest_) {
        if (!refines(root, k)) continue;
        ++covered;
        std::ranges::transform(needed, k, needed.begin(), [](u8 a, u8 b) { return std::max(a, b); });
      }
      if (covered > most_covered) std::tie(most_covered, best) = std::tie(covered, needed);
    });
    return best;
  }

  u32 claim(const Shape& k) {
    if (level_of(k) == top_) std::erase(finest_, k);
    const auto node = missing_.extract(k);
    return node.empty() ? HistogramPlan::kUnwanted : node.mapped();
  }

  bool leads_to_missing(const Shape& k) const {
    if (level_of(k) <= top_) return missing_.contains(k);
    return std::ranges::any_of(finest_, [&](const Shape& finest) { return refines(k, finest); });
  }

  /// Depth first, so that one buffer per level is enough; high bits first, since they fold with whole vectors.
  void fold_from(const Shape& parent) {
    const size_t level = level_of(parent);
    size_t bit = level;
    for (size_t j = 0; j < plan_.order; ++j) {
      bit -= parent[j];
      if (parent[j] <= range_.least) continue;
      Shape child = parent;
      --child[j];
      if (!leads_to_missing(child)) continue;
      plan_.roots.back().folds.push_back({static_cast<u8>(level - 1), static_cast<u8>(bit), claim(child)});
      fold_from(child);
    }
  }

  ShapeRange range_;
  size_t top_;
  HistogramPlan plan_;
  std::map<Shape, u32> missing_;
  std::vector<Shape> finest_;  // the missing shapes of the top level
};

HistogramPlan cheapest_plan(size_t order, const ShapeRange& range, u64 points) {
  Planner best(order, range, 0);
  const size_t top = top_level(order, range);
  const size_t finest_useful = std::min<size_t>(std::bit_width(points) + 3, 24);
  const bool quick_to_plan = choices(top, order - 1) < 2000;
  for (size_t extra = 1; quick_to_plan && order > 1 && extra <= 6 && top + extra <= finest_useful; ++extra) {
    Planner planner(order, range, extra);
    if (planner.cost(points) < best.cost(points)) best = std::move(planner);
  }
  return best.take();
}

}  // namespace

bool suits_histograms(size_t order, const ShapeRange& range, u64 points) {
  const size_t top = top_level(order, range);
  if (top > std::clamp<size_t>(std::bit_width(points) + 3, 12, 28)) return false;
  return choices(top + (range.least == 0 ? order : 0), order) <= 50'000;
}

const HistogramPlan& histogram_plan(size_t order, const ShapeRange& range, u64 points) {
  const auto lock = lock_caches();
  static std::map<std::array<u64, 5>, HistogramPlan> plans;
  const std::array<u64, 5> key{order, range.least, range.most, range.depth, points};
  auto found = plans.find(key);
  if (found == plans.end()) found = plans.emplace(key, cheapest_plan(order, range, points)).first;
  return found->second;
}

}  // namespace cbs
