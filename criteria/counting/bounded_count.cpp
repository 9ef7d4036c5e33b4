#include "criteria/counting/bounded_count.hpp"

#include <algorithm>
#include <cmath>

#include "criteria/counting/boxed_points.hpp"
#include "criteria/counting/histogram_simd.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {
namespace {

/// Bounds are kept for so many of the finest levels. The coarsest of them answers for all the rest.
constexpr size_t kLevels = 4;
constexpr size_t kDeepestBounded = 29;
/// A smaller histogram stays in the cache whatever the order of the points.
constexpr size_t kLeastSortedDepth = 17;

/// The bits of three coordinates. The second has none in a pair.
using Bits = std::array<int, 3>;

/// The shapes of a level that have from least[j] to most[j] bits in each coordinate.
struct Box {
  int level;
  Bits least;
  Bits most;

  /// Calls visit(a, mask), where bit b of the mask stands for the shape (a, b, the rest).
  template <class Visit>
  void for_each_row(Visit visit) const {
    for (int a = std::max(least[0], 0), end = std::min(most[0], level - least[1] - least[2]); a <= std::min(end, level);
         ++a) {
      const int first = std::max({least[1], level - a - most[2], 0});
      const int last = std::min(most[1], level - a - std::max(least[2], 0));
      if (first <= last) visit(static_cast<size_t>(a), (2U << last) - (1U << first));
    }
  }
};

/// Of one level.
class ShapeSet {
 public:
  void add(const Box& box) {
    box.for_each_row([&](size_t a, u32 mask) { rows_[a] |= mask; });
  }
  void remove(const Box& box) {
    box.for_each_row([&](size_t a, u32 mask) { rows_[a] &= ~mask; });
  }
  void keep(const ShapeSet& other) { std::ranges::transform(rows_, other.rows_, rows_.begin(), std::bit_and()); }
  int count_in(const Box& box) const {
    int count = 0;
    box.for_each_row([&](size_t a, u32 mask) { count += std::popcount(rows_[a] & mask); });
    return count;
  }
  std::optional<Bits> first(int level) const {
    const auto* row = std::ranges::find_if(rows_, [](u32 own) { return own != 0; });
    if (row == rows_.end()) return std::nullopt;
    const auto a = static_cast<int>(row - rows_.begin());
    const int b = std::countr_zero(*row);
    return std::array{a, b, level - a - b};
  }

 private:
  std::array<u32, kDeepestBounded + 3> rows_{};
};

u128 scaled_pairs(const Tally& tally) { return u128{tally.pairs} * static_cast<u64>(tally.cells); }

class ShapeCover {
 public:
  ShapeCover(std::span<const u32* const> columns, size_t depth, u64 points, double known)
      : columns_(columns),
        boxed_(columns, points, depth >= kLeastSortedDepth),
        is_pair_(columns.size() == 2),
        depth_(static_cast<int>(depth)),
        finest_root_(static_cast<int>(std::clamp(floor_log(2, u128{8} * points), depth + 1, kDeepestBounded + 1))),
        points_(points),
        ordered_pairs_(static_cast<double>(points) * static_cast<double>(points - 1)),
        enough_(known * ordered_pairs_) {
    for (int level = coarsest(); level <= depth_; ++level)
      open(level).add(within(level, {1, is_pair_ ? 0 : 1, 1}, kAny));
  }

  std::optional<Tally> largest() {
    // Each bit that a histogram lacks doubles its bound, from a value of nearly 1. A triple's worst is seldom
    // below 1.6, so the first of them is counted as if that were known.
    const double value = enough_ / ordered_pairs_;
    for (int lacking = value > 3.6 ? 2 : (value > 1.6 || !is_pair_ ? 1 : 0); lacking > 0; --lacking) {
      if (!cover(depth_, lacking)) return std::nullopt;
    }
    for (int level = depth_; level >= coarsest(); --level) {
      if (!cover(level, 0)) return std::nullopt;
    }
    if (open(coarsest()).first(coarsest())) count_coarse_levels();
    return best_;
  }

 private:
  static constexpr Bits kAny{64, 64, 64};

  int coarsest() const { return depth_ + 1 - static_cast<int>(kLevels); }
  ShapeSet& open(int level) { return open_.at(depth_ - level); }

  Box within(int level, const Bits& least, Bits most) const {
    if (is_pair_) most[1] = 0;
    return {level, least, most};
  }

  /// The shapes of a level that have at most so many bits which the root lacks.
  Box near(int level, const Bits& root, int lacking) const {
    const int spare = root[0] + root[1] + root[2] - level + lacking;
    return within(level, {root[0] - spare, root[1] - spare, root[2] - spare},
                  {root[0] + lacking, root[1] + lacking, root[2] + lacking});
  }

  /// Of the histograms that are near a shape, the one that is near the most others for its cost. A finer one is near
  /// more, and its cells cost as much as its points once they are seven times as many.
  Bits best_root(const ShapeSet& left, const Bits& shape, int level, int lacking) const {
    const Bits least{shape[0] - lacking, shape[1] - lacking, shape[2] - lacking};
    Bits best{};
    double most = 0;
    for (int fine = level; fine <= finest_root_; ++fine) {
      const double cost = 7 * static_cast<double>(points_) + static_cast<double>(u64{1} << fine);
      const int spare = fine - level + lacking;
      for (int a = std::max(least[0], 0); a <= shape[0] + spare; ++a) {
        for (int b = std::max(least[1], 0); b <= (is_pair_ ? 0 : shape[1] + spare); ++b) {
          const Bits root{a, b, fine - a - b};
          if (root[2] < std::max(least[2], 0) || root[2] > shape[2] + spare) continue;
          if (const double gain = left.count_in(near(level, root, lacking)) / cost; gain >= most)
            std::tie(best, most) = std::pair(root, gain);
        }
      }
    }
    return best;
  }

  /// Counts histograms until one is near each open shape.
  bool cover(int level, int lacking) {
    for (ShapeSet left = open(level); const auto first = left.first(level); left.keep(open(level))) {
      const Bits root = best_root(left, *first, level, lacking);
      left.remove(near(level, root, lacking));
      if (!count(root, std::max(level - lacking - 1, coarsest()))) return false;
    }
    return true;
  }

  bool count(const Bits& root, int last_level) {
    const Shape k{static_cast<u8>(root[0]), static_cast<u8>(root[is_pair_ ? 2 : 1]),
                  static_cast<u8>(is_pair_ ? 0 : root[2])};
    if (!boxed_.count(k, static_cast<size_t>(depth_), static_cast<size_t>(last_level), latest_)) return false;
    note_worst_of(latest_);
    // A higher value lets the earlier counts bound more.
    const double worst = best_.cells * static_cast<double>(best_.pairs);
    const size_t first = worst > enough_ ? 0 : tallies_.size();
    enough_ = std::max(enough_, worst);
    tallies_.insert(tallies_.end(), latest_.begin(), latest_.end());
    for (const Tally& tally : std::span(tallies_).subspan(first)) close_around(tally);
    return true;
  }

  /// Where the worst value is hardly above 1, the bounds do not reach the coarse shapes. Their histograms are small.
  void count_coarse_levels() {
    const HistogramPlan& plan = histogram_plan(columns_.size(), {1, kAll, static_cast<size_t>(coarsest())}, points_);
    latest_ = plan.shapes;
    count_by_histograms(plan, columns_, {&points_, 1}, latest_);
    note_worst_of(latest_);
  }

  void note_worst_of(std::span<const Tally> tallies) {
    for (const Tally& tally : tallies) {
      const bool is_wanted = tally.k[0] > 0 && tally.k[1] > 0 && tally.k[is_pair_ ? 1 : 2] > 0;
      const bool is_worse = scaled_pairs(tally) > scaled_pairs(best_) ||
                            (scaled_pairs(tally) == scaled_pairs(best_) && tally.k < best_.k);
      if (is_wanted && is_worse) best_ = tally;
    }
  }

  void close_around(const Tally& tally) {
    const Bits k{tally.k[0], is_pair_ ? 0 : tally.k[1], tally.k[is_pair_ ? 1 : 2]};
    const int own = k[0] + k[1] + k[2];
    const double most_pairs = enough_ * (1 - kDoubleSlack) / tally.cells;
    // A shape of the coarsest level is closed only along with those that join its cells.
    if (own > coarsest()) open(own).remove(within(own, k, k));
    for (int level = own + 1; level <= depth_ && static_cast<double>(tally.pairs << (level - own)) < most_pairs;
         ++level)
      open(level).remove(within(level, k, kAny));
    for (int level = own; level >= coarsest() && static_cast<double>(tally.pairs + points_) < most_pairs; --level)
      open(level).remove(within(level, {}, k));
  }

  std::span<const u32* const> columns_;
  BoxedPoints boxed_;
  bool is_pair_;
  int depth_;
  int finest_root_;
  u64 points_;
  double ordered_pairs_;
  /// A shape whose cells times pairs are below this cannot be the worst.
  double enough_;
  Tally best_{{}, 1, 0};
  /// The shapes that may still be worse than the best, from the finest level.
  std::array<ShapeSet, kLevels> open_;
  std::vector<Tally> tallies_;
  std::vector<Tally> latest_;
};

}  // namespace

bool suits_bounded_count(size_t order, size_t depth, u64 points) {
  return (order == 2 || order == 3) && depth >= 10 && depth <= kDeepestBounded && points >> depth <= 8 &&
         u64{1} << depth <= 8 * points;
}

std::optional<Tally> bounded_count(std::span<const u32* const> columns, size_t depth, u64 points, double known) {
  return ShapeCover(columns, depth, points, known).largest();
}

}  // namespace cbs
