#include "criteria/counting/counter.hpp"

#include <algorithm>

#include "criteria/counting/bounded_count.hpp"
#include "criteria/counting/histogram_simd.hpp"
#include "criteria/counting/ranks.hpp"
#include "criteria/counting/refinement.hpp"
#include "criteria/counting/small_base_simd.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

double ordered_pairs(u64 points) { return static_cast<double>(points) * static_cast<double>(points - 1); }

std::array<const u32*, kLargestOrder> bits_of(const Columns& columns) {
  std::array<const u32*, kLargestOrder> bits{};
  std::ranges::transform(columns.all(), bits.begin(), [](const Cells* cells) { return cells->bits.data(); });
  return bits;
}

}  // namespace

Columns::Columns(std::span<const CellsPtr> cells, const Projection& projection, const Cells* extra) {
  for (const size_t j : projection) cells_[size_++] = cells[j].get();
  if (extra != nullptr) cells_[size_++] = extra;
}

CbValue::CbValue(const Tally& tally, const Columns& columns, u64 points)
    : scaled_pairs_(tally.pairs),
      points_(points),
      approximate_(tally.cells * static_cast<double>(tally.pairs) / ordered_pairs(points)),
      k_(tally.k) {
  if (tally.cells < 0x1p53) {
    scaled_pairs_ *= static_cast<u64>(tally.cells);
    return;
  }
  for (size_t j = 0; j < columns.all().size(); ++j) scaled_pairs_ *= pow(Integer(columns.all()[j]->base), k_[j]);
}

CbValue::CbValue(u64 cells, u64 pairs, u64 points)
    : scaled_pairs_(u128{pairs} * cells), points_(points), approximate_(approximate_at(cells, pairs, points)) {}

double CbValue::approximate_at(u64 cells, u64 pairs, u64 points) {
  return static_cast<double>(cells) * static_cast<double>(pairs) / ordered_pairs(points);
}

Rational CbValue::exact() const { return ratio(scaled_pairs_, points_ * (points_ - 1)); }

bool CbValue::operator<(const CbValue& other) const {
  if (points_ == other.points_) return scaled_pairs_ < other.scaled_pairs_;
  return scaled_pairs_ * (other.points_ * (other.points_ - 1)) < other.scaled_pairs_ * (points_ * (points_ - 1));
}

Counter::Counter(const Scope& scope, size_t order, const ShapeRange& range, std::vector<u64> sizes)
    : range_(range), sizes_(std::move(sizes)), by_ranks_(scope.by_ranks()) {
  if (by_ranks_) return;
  if (scope.base == 2U && suits_histograms(order, range, sizes_.back())) {
    plan_ = &histogram_plan(order, range, sizes_.back());
    bits_read_ = std::min(range.most, range.depth);
    is_bounded_ = range.least == 1 && range.most == kAll && suits_bounded_count(order, range.depth, sizes_.front());
  } else if (scope.base > 2U && suits_small_base(*scope.base, order, range, sizes_.back())) {
    for_each_shape(order, range, [&](const Shape& k) {
      shapes_.push_back({k, static_cast<double>(power(*scope.base, level_of(k))), 0});
    });
    bits_read_ = shapes_.empty() ? 0 : std::min(range.most, range.depth);
  }
}

std::span<const std::span<const Tally>> Counter::count(const Columns& columns) const {
  struct Results {
    std::vector<Tally> tallies;
    std::vector<std::span<const Tally>> by_size;
  };
  thread_local Results results;
  std::vector<Tally>& tallies = results.tallies;
  std::array<size_t, kMostSizes + 1> ends;  // NOLINT(*-member-init): one per size, written before it is read
  tallies.clear();
  ends[0] = 0;
  for (size_t s = 0; s < sizes_.size(); ++s) {
    if (plan_ != nullptr) {
      tallies.insert(tallies.end(), plan_->shapes.begin(), plan_->shapes.end());
    } else if (!shapes_.empty()) {
      tallies.insert(tallies.end(), shapes_.begin(), shapes_.end());
    } else if (by_ranks_) {
      count_by_ranks(columns.all(), sizes_[s], range_, tallies);
    } else {
      count_by_refinement(columns.all(), sizes_[s], range_, tallies);
    }
    ends.at(s + 1) = tallies.size();
  }
  if (plan_ != nullptr || !shapes_.empty()) {
    const auto bits = bits_of(columns);
    const auto used = std::span(bits).first(columns.all().size());
    if (plan_ != nullptr) count_by_histograms(*plan_, used, sizes_, tallies);
    for (size_t i = 0; i < shapes_.size(); ++i) {
      count_in_small_base(used, columns.all().front()->base, shapes_[i].k, sizes_,
                          [&, i](size_t s, u64 pairs) { tallies[ends[s] + i].pairs = pairs; });
    }
  }
  results.by_size.clear();
  for (size_t s = 0; s < sizes_.size(); ++s)
    results.by_size.emplace_back(tallies.data() + ends[s], ends[s + 1] - ends[s]);
  return results.by_size;
}

CbValue Counter::largest(const Columns& columns, double known) const {
  const u64 points = sizes_.front();
  // With nothing known the bounds are weak, and then counting every shape is quicker while the counts are short.
  if (is_bounded_ && (known > 0 || !fits_short_counts(points))) {
    const auto bits = bits_of(columns);
    if (const auto worst = bounded_count(std::span(bits).first(columns.all().size()), range_.depth, points, known))
      return {*worst, columns, points};
  }
  return largest_of(count(columns).front(), columns, points);
}

CbValue largest_of(std::span<const Tally> tallies, const Columns& columns, u64 points) {
  const auto scaled = [](const Tally& tally) { return tally.cells * static_cast<double>(tally.pairs); };
  double top = 0;
  for (const Tally& tally : tallies) top = std::max(top, scaled(tally));
  // Doubles are exact below 2^53; above, they only narrow the field.
  const bool exact = top < 0x1p53;
  std::optional<CbValue> best;
  for (const Tally& tally : tallies) {
    if (scaled(tally) < (exact ? top : top * (1 - kDoubleSlack))) continue;
    CbValue value(tally, columns, points);
    if (exact) return value;
    if (!best || *best < value) best = std::move(value);
  }
  return best.value_or(CbValue());
}

std::vector<std::vector<Counter>> counters_for(const Scope& scope, size_t dimensions) {
  std::vector<std::vector<Counter>> counters;
  for (const u64 size : scope.sample.sizes) {
    const size_t depth = scope.depth_at(size);
    counters.emplace_back();
    for (size_t order = 1; order <= std::min({scope.order, depth, dimensions}); ++order) {
      counters.back().emplace_back(scope, order, ShapeRange{1, kAll, depth}, std::vector{size});
    }
  }
  return counters;
}

}  // namespace cbs
