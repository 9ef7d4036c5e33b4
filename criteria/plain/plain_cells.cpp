#include "criteria/plain/plain_cells.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "criteria/plain/plain_count.hpp"

namespace cbs {
namespace {

using PlainProjection = std::vector<PlainColumn*>;

class ColumnStore {
 public:
  explicit ColumnStore(const Scope& scope) : scope_(scope) {}

  void forget_below(size_t j) {
    columns_.erase(columns_.begin(), columns_.lower_bound(j - std::min(j, scope_.reach())));
  }

  PlainProjection of(const PointSet& points, const Projection& projection) {
    PlainProjection columns;
    for (const size_t j : projection) {
      std::unique_ptr<PlainColumn>& column = columns_[j];
      if (!column || column->coordinate() != points.coordinates[j]) {
        column = std::make_unique<PlainColumn>(points.coordinates[j], j, scope_);
      }
      columns.push_back(column.get());
    }
    return columns;
  }

 private:
  const Scope& scope_;
  std::map<size_t, std::unique_ptr<PlainColumn>> columns_;
};

/// The largest b^|k| M_b(k) over the k that agree with `k` before `j` and exceed it by at most `spare` digits in all.
Integer largest_scaled_pairs(const PlainProjection& columns, std::vector<size_t> k, size_t j, size_t spare, u64 points,
                             const std::optional<Integer>& enough) {
  const u64 pairs = plain_squares(columns, k, points) - points;
  Integer largest = pairs;
  for (size_t i = 0; i < k.size(); ++i) largest *= pow(Integer(columns[i]->base()), static_cast<unsigned>(k[i]));
  for (size_t i = j; i < k.size() && pairs > 0 && spare > 0 && !(enough && largest > *enough); ++i) {
    if (spare == kAll && k[i] >= columns[i]->resolution()) continue;
    ++k[i];
    largest = std::max(largest, largest_scaled_pairs(columns, k, i, spare == kAll ? kAll : spare - 1, points, enough));
    --k[i];
  }
  return largest;
}

class PlainWindowed {
 public:
  PlainWindowed(const Scope& scope, WindowedRule rule, unsigned power)
      : scope_(scope), rule_(rule), power_(power), store_(std::make_shared<ColumnStore>(scope)) {}

  Rational operator()(const PointSet& points, size_t j, size_t end, const std::optional<Criterion::Enough>& enough) {
    store_->forget_below(j);
    Rational value = rule_ == WindowedRule::inherited_max ? inherited(points, j) : 0;
    for (const u64 n : scope_.sample.sizes) {
      const std::vector<Projection> companions = scope_.companions(j, end, scope_.depth_at(n));
      for (Projection projection : companions) {
        if (enough && enough->reached_by(value)) return value;
        projection.push_back(j);
        if (rule_ == WindowedRule::mean) {
          const Rational own = value_of(points, projection, n, std::nullopt);
          value +=
              ratio(pow(Integer(numerator(own)), power_), pow(Integer(denominator(own)), power_) * companions.size());
        } else {
          value = std::max(value, value_of(points, projection, n, enough));
        }
      }
    }
    return value;
  }

 private:
  Rational value_of(const PointSet& points, const Projection& projection, u64 n,
                    const std::optional<Criterion::Enough>& enough) {
    const size_t depth = scope_.depth_at(n);
    if (projection.size() > std::min(depth, scope_.order)) return 0;
    std::optional<Integer> scaled_enough;
    if (enough) scaled_enough = Integer(numerator(enough->value)) * n * (n - 1) / Integer(denominator(enough->value));
    const size_t spare = depth == kAll ? kAll : depth - projection.size();
    const std::vector<size_t> coarsest(projection.size(), 1);
    return ratio(largest_scaled_pairs(store_->of(points, projection), coarsest, 0, spare, n, scaled_enough),
                 n * (n - 1));
  }

  Rational inherited(const PointSet& points, size_t j) {
    const std::vector settled(points.coordinates.data(), points.coordinates.data() + j);
    if (settled == inherited_from_) return inherited_;
    inherited_from_ = settled;
    inherited_ = 0;
    for (const u64 n : scope_.sample.sizes) {
      for (size_t a = j - std::min({j, scope_.window(2, j), scope_.reach()}); a < j; ++a) {
        inherited_ = std::max(inherited_, value_of(points, {a}, n, std::nullopt));
        for (size_t b = a + 1; b < j; ++b) inherited_ = std::max(inherited_, value_of(points, {a, b}, n, std::nullopt));
      }
    }
    return inherited_;
  }

  const Scope& scope_;
  WindowedRule rule_;
  unsigned power_;
  std::shared_ptr<ColumnStore> store_;
  std::vector<CoordinatePtr> inherited_from_;
  Rational inherited_;
};

/// The sums of squared counts at every k of a small box, for growing sizes. A point adds to its finest cell, and each k
/// adds up finest cells; a table of all pairs would take hours if each k read all the points again.
class PlainBox {
 public:
  PlainBox(const PlainProjection& columns, size_t digits) : columns_(columns), digits_(digits) {
    double cells = 1;
    for (const PlainColumn* column : columns) cells *= std::pow(column->base(), digits);
    if (cells <= 4096) finest_.resize(static_cast<size_t>(std::llround(cells)));
  }

  void grow_to(u64 points) {
    known_.clear();
    std::vector<u32> index(finest_.empty() ? 0 : points - points_);
    for (PlainColumn* column : columns_) {
      const u64* cells = index.empty() ? nullptr : column->cells(digits_).data() + points_;
      const auto parts = static_cast<u32>(power(column->base(), index.empty() ? 0 : digits_));
      for (size_t i = 0; i < index.size(); ++i) index[i] = index[i] * parts + static_cast<u32>(cells[i]);
    }
    for (const u32 cell : index) ++finest_[cell];
    points_ = points;
  }

  u64 squares(const Shape& shape) {
    u64& sum = known_[shape];
    if (sum != 0) return sum;
    if (finest_.empty()) return sum = plain_squares(columns_, std::vector<size_t>(shape.begin(), shape.end()), points_);
    std::vector<u32> counts = finest_;
    size_t inner = finest_.size();
    for (size_t j = 0; j < columns_.size(); ++j) {
      inner /= static_cast<size_t>(power(columns_[j]->base(), digits_));
      counts = merged(counts, static_cast<size_t>(power(columns_[j]->base(), digits_ - shape[j])), inner);
    }
    for (const u64 count : counts) sum += count * count;
    return sum;
  }

 private:
  /// Adds each `run` consecutive rows of `inner` counts.
  static std::vector<u32> merged(const std::vector<u32>& counts, size_t run, size_t inner) {
    std::vector<u32> coarse(counts.size() / run);
    const u32* row = counts.data();
    for (size_t begin = 0; begin < coarse.size(); begin += inner) {
      for (size_t r = 0; r < run; ++r, row += inner) {
        for (size_t i = 0; i < inner; ++i) coarse[begin + i] += row[i];
      }
    }
    return coarse;
  }

  const PlainProjection& columns_;
  size_t digits_;
  u64 points_ = 0;
  std::vector<u32> finest_;
  std::map<Shape, u64> known_;
};

/// Adds G(u, k) to sums[size * level_count + |k|].
void add_plain_gains(const GainSettings& settings, const PlainProjection& columns, std::vector<i128>& sums) {
  const size_t order = columns.size();
  const size_t level_count = settings.level_count();
  PlainBox box(columns, settings.levels[order - 1]);
  for (size_t s = 0; s < settings.size_weights.size(); ++s) {
    box.grow_to(settings.scope.sample.sizes[s]);
    for_each_shape(order, settings.shapes(order), [&](const Shape& k) {
      for (u32 subset = 0; subset < 1U << order; ++subset) {
        Shape finer = k;
        i128 factor = 1;
        for (size_t j = 0; j < order; ++j) {
          const bool chosen = (subset >> j & 1) != 0;
          if (chosen) ++finer[j];
          factor *= chosen ? i128{columns[j]->base()} : -1;
        }
        sums[s * level_count + level_of(k)] += factor * box.squares(finer);
      }
    });
  }
}

}  // namespace

Criterion::PlainValue plain_windowed(const Scope& scope, WindowedRule rule, unsigned power) {
  return PlainWindowed(scope, rule, power);
}

Criterion::PlainValue plain_gain(const GainSettings& settings) {
  return [&settings, store = std::make_shared<ColumnStore>(settings.scope), level_weights = settings.level_weights()](
             const PointSet& points, size_t j, size_t end, const std::optional<Criterion::Enough>& enough) {
    store->forget_below(j);
    Rational value;
    Rational weight;
    std::vector<i128> sums(level_weights.size());
    // Neighbouring projections mostly weigh the same, and are weighted together.
    const auto flush = [&] {
      Rational sum;
      for (size_t i = 0; i < sums.size(); ++i) {
        if (sums[i] != 0) sum += level_weights[i] * Rational(Integer(std::exchange(sums[i], 0)));
      }
      value += weight * sum;
    };
    for (Projection projection : settings.scope.companions(j, end, kAll)) {
      projection.push_back(j);
      const PlainProjection columns = store->of(points, projection);
      std::vector<u32> bases;
      for (const PlainColumn* column : columns) bases.push_back(column->base());
      const Rational next_weight = settings.projection_weight(projection, bases);
      if (next_weight != weight) flush();
      if (enough && enough->reached_by(value)) return value;
      weight = next_weight;
      add_plain_gains(settings, columns, sums);
    }
    flush();
    return value;
  };
}

}  // namespace cbs
