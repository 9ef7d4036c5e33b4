// Three screens for a lattice, in which even one count is dear. They work on its short vectors, and need no points.
#pragma once

#include <cmath>
#include <mutex>

#include "criteria/screens/screen.hpp"
#include "criteria/vectors/open_projections.hpp"
#include "criteria/vectors/short_vectors.hpp"
#include "criteria/vectors/vector_count.hpp"

namespace cbs {

class VectorScreen : public Screen {
 public:
  static bool serves(const Problem& problem) {
    return problem.has_binary_neighbours() && problem.is_lattice && problem.factor_base <= kMostForShortVectors;
  }

  VectorScreen(Arena& arena, const Problem& problem)
      : Screen(arena, problem), projections_(arena.neighbourhood, problem.screened) {
    // Alone, every generator has the same value. The best often tie at it, and then the first one ends the contest.
    auto& alone = arena.memory.kept<std::optional<CbValue>>(level().size_index);
    if (!alone) {
      const Counter& counter = arena.memory.counters[level().size_index].front();
      alone = counter.largest({arena.neighbourhood.settled, {}, &cells_of({1}, counter.bits_read())});
    }
    standings_.note_floor(level().size_index, *alone);
  }

  /// Each run may count its best candidate in full, which costs as much as screening thousands.
  size_t grain() const override { return problem_.factor_base / (problem_.is_mean ? 64 : 16); }

  bool raise(size_t round, std::span<Trial> trials, const Cutoffs& cutoffs) override {
    Trial& trial = trials.front();
    return work_through(trial, neighbours().size(), cutoffs, [&](size_t position) {
      bound(round, trial, position + 1, projections_.at(level().points, position + 1, trial.candidate));
    });
  }

 protected:
  double bar(const Trial& trial, size_t companion) const {
    return standings_.bar(trial, level().size_index, companion);
  }

  /// M_2(k), by the cheapest way that is exact.
  u64 pairs_in(const LatticeProjection& lattice, const Trial& trial, const Suspect& shape, PairBounds bounds) const {
    if (bounds.lower == bounds.upper) return bounds.lower;
    if (const auto pairs = pairs_by_vectors(lattice, shape.k)) return *pairs;
    return arena_.neighbourhood.pairs(cells_of(trial, own_digits(shape)), shape, lattice.n);
  }

 private:
  virtual void bound(size_t round, Trial& trial, size_t companion, const LatticeProjection& lattice) = 0;

  OpenProjections projections_;
};

/// The shortest vectors of each shape of one level, and floor sums for the most crowded. It takes microseconds.
class ShortVectors final : public VectorScreen {
 public:
  static constexpr std::string_view kName = "short-vectors";
  using VectorScreen::VectorScreen;

 private:
  void bound(size_t /*round*/, Trial& trial, size_t companion, const LatticeProjection& lattice) override {
    const ShortVectorScan scan = scan_short_vectors(lattice, level().digits);
    standings_.note_shape(trial, level(), companion, scan.sure_pairs);
    if (level().value_of(1) * scan.most_crowded.forecast > bar(trial, companion))
      standings_.note_shape(trial, level(), companion, bounds_on_pairs(lattice, scan.most_crowded.k).lower);
  }
};

/// Counts the shapes of the finest levels whose forecast is above the bar, which mostly gives the value itself.
class LikelyShapes final : public VectorScreen {
 public:
  static constexpr std::string_view kName = "likely-shapes";
  using VectorScreen::VectorScreen;

 private:
  void bound(size_t /*round*/, Trial& trial, size_t companion, const LatticeProjection& lattice) override {
    std::vector<std::pair<double, Shape>> likely;
    for_each_shape(lattice.order, {1, kAll, level().digits}, [&](const Shape& k) {
      if (level_of(k) + kFineLevels <= level().digits) return;
      const double forecast = level().with_digits(level_of(k)).value_of(1) * forecast_pairs(lattice, k);
      if (forecast > bar(trial, companion) && std::isfinite(forecast)) likely.emplace_back(forecast, k);
    });
    std::ranges::sort(likely, std::greater());
    for (const auto& [forecast, k] : likely) {
      if (forecast <= bar(trial, companion)) break;
      const Level own = level().with_digits(level_of(k));
      const PairBounds bounds = bounds_on_pairs(lattice, k);
      if (own.value_of(bounds.upper) > bar(trial, companion))
        standings_.note_shape(trial, own, companion, pairs_in(lattice, trial, {companion, k}, bounds));
    }
  }
};

/// Takes the place of the full count. A round for each of the finest levels counts the shapes that floor sums do not
/// rule out. The last round counts the coarser levels by histograms, in the rare projection where they may matter.
class VectorCount final : public VectorScreen {
 public:
  static constexpr std::string_view kName = "vector-count";
  static bool serves(const Problem& problem) {
    return VectorScreen::serves(problem) && !problem.is_mean && problem.screened == problem.projections &&
           problem.level.digits == problem.depth && problem.depth >= 2 * kFineLevels;
  }

  VectorCount(Arena& arena, const Problem& problem) : VectorScreen(arena, problem) {
    for (size_t order = 2; order <= neighbours().back().size() + 1; ++order) {
      coarse_counters_.emplace_back(arena.memory.settings.scope, order,
                                    ShapeRange{1, kAll, problem.depth - kFineLevels}, std::vector{level().points});
    }
  }

  size_t rounds() const override { return kFineLevels + 1; }
  void enter(size_t /*trials*/) override { coarse_bounds_.clear(); }

 private:
  void bound(size_t round, Trial& trial, size_t companion, const LatticeProjection& lattice) override {
    if (round == kFineLevels) return count_coarse_levels(trial, companion);
    const Level own = level().with_digits(level().digits - round);
    u64 most = 0;
    u64 ceiling = 0;
    // The last of these rounds needs room for the bound on the coarser levels.
    const double harmless = trial.lower * (1 - 2 * kDoubleSlack) / own.value_of(1) -
                            static_cast<double>(round + 1 == kFineLevels ? own.points : 0);
    for_each_shape(lattice.order, {1, kAll, own.digits}, [&](const Shape& k) {
      if (level_of(k) != own.digits) return;
      const PairBounds bounds = bounds_on_pairs(lattice, k, harmless);
      if (own.value_of(bounds.upper) < trial.lower * (1 - kDoubleSlack)) {
        ceiling = std::max(ceiling, bounds.upper);
      } else {
        most = std::max(most, pairs_in(lattice, trial, {companion, k}, bounds));
      }
    });
    standings_.note_count(trial, own.size_index, companion, CbValue(own.cells, most, own.points));
    // Joining two cells at most doubles the sum of their squared counts.
    const std::scoped_lock lock(mutex_);
    coarse_bounds_[{trial.record, companion}] = own.value_of(std::max(most, ceiling) + own.points);
  }

  void count_coarse_levels(Trial& trial, size_t companion) {
    if (const std::scoped_lock lock(mutex_);
        coarse_bounds_.at({trial.record, companion}) < trial.lower * (1 - kDoubleSlack))
      return;
    const Projection& others = arena_.neighbourhood.companions[companion];
    const Counter& counter = coarse_counters_[others.size() - 1];
    const Columns columns(arena_.neighbourhood.settled, others, &cells_of(trial, counter.bits_read()));
    standings_.note_count(trial, level().size_index, companion, counter.largest(columns, trial.lower));
  }

  std::vector<Counter> coarse_counters_;  // by order, from 2
  std::mutex mutex_;
  /// By trial and companion: what no C_2 exceeds at the levels below the last that was counted.
  std::map<std::pair<size_t, size_t>, double> coarse_bounds_;
};

}  // namespace cbs
