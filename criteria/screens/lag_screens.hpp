// Two screens on the shapes that the lag forecast names: the worst of all under `max`, and under `mean` the worst of
// each projection. They differ in how closely they bound such a shape.
#pragma once

#include "criteria/screens/screen.hpp"
#include "criteria/vectors/open_projections.hpp"
#include "criteria/vectors/vector_count.hpp"

namespace cbs {

class LagScreen : public Screen {
 public:
  static bool serves(const Problem& problem) {
    return problem.base != 0 && problem.screened > 1 && problem.slot == 0 && problem.factor_base != 0 &&
           LagForecast::serves(problem.base, problem.level.digits, problem.factor_base);
  }

  LagScreen(Arena& arena, const Problem& problem) : Screen(arena, problem) {
    if (hints_.lags) return;
    const DigitProduct& product = arena.neighbourhood.candidates.product();
    const auto lags = arena.of_settled<CloseLags>(neighbours(), level().size_index, [&](const Projection& others) {
      return close_lags({arena.neighbourhood.settled, others}, level().points, level().digits, product.is_lattice());
    });
    hints_.lags = std::make_unique<LagForecast>(product, level().points, lags);
  }

  size_t batch() const override { return kOverlapLanes; }

  bool raise(size_t /*round*/, std::span<Trial> trials, const Cutoffs& cutoffs) override {
    const size_t each = problem_.is_mean ? 1 : neighbours().size();
    thread_local std::vector<LagForecast::Suspects> found;
    found.clear();
    for (size_t first = 1; first < problem_.screened; first += each) {
      if (const auto suspects = hints_.lags->suspects(trials, first, first + each)) found.push_back(*suspects);
    }
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      const Cells* cells = nullptr;
      for (auto own = found.begin(); own != found.end() && trials[lane].lower <= cutoffs.lost; ++own)
        bound(trials[lane], (*own)[lane], cells);
    }
    return true;
  }

 private:
  /// `cells` is null for a trial's first suspect, and lasts until its last.
  virtual void bound(Trial& trial, const LagSuspect& suspect, const Cells*& cells) const = 0;
};

/// By a histogram, exactly.
class LagCount final : public LagScreen {
 public:
  static constexpr std::string_view kName = "lag-count";
  using LagScreen::LagScreen;

 private:
  void bound(Trial& trial, const LagSuspect& found, const Cells*& cells) const override {
    const Suspect suspect{found.companion, *found.k};
    if (cells == nullptr) cells = &cells_of(trial, problem_.is_mean ? level().digits - 1 : own_digits(suspect));
    count_suspect(trial, *cells, suspect);
  }
};

/// For a lattice, by floor sums over all the shape's short vectors.
class LagSums final : public LagScreen {
 public:
  static constexpr std::string_view kName = "lag-sums";
  static bool serves(const Problem& problem) {
    return LagScreen::serves(problem) && problem.base == 2 && problem.is_lattice;
  }

  LagSums(Arena& arena, const Problem& problem)
      : LagScreen(arena, problem), projections_(arena.neighbourhood, problem.screened) {}

 private:
  void bound(Trial& trial, const LagSuspect& suspect, const Cells*& /*cells*/) const override {
    const LatticeProjection lattice = projections_.at(level().points, suspect.companion, trial.candidate);
    standings_.note_shape(trial, level(), suspect.companion, bounds_on_pairs(lattice, *suspect.k).lower);
  }

  OpenProjections projections_;
};

}  // namespace cbs
