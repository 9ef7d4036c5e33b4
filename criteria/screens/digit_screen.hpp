// Counts the shapes that are forecast to be a Halton or Faure factor's worst: a few under `max`, and under `mean` one
// for each projection.
#pragma once

#include <set>

#include "criteria/screens/screen.hpp"

namespace cbs {

class DigitScreen final : public Screen {
 public:
  static constexpr std::string_view kName = "digit-forecast";
  static bool serves(const Problem& problem) {
    return problem.has_binary_neighbours() && (problem.is_halton || problem.is_faure) && problem.slot == 0 &&
           problem.level.digits >= 3 && problem.factor_base > 2 && problem.factor_base <= DigitForecast::kLargestBase;
  }

  DigitScreen(Arena& arena, const Problem& problem, size_t counted_under_max)
      : Screen(arena, problem),
        counted_(problem.is_mean ? neighbours().size() : std::min(neighbours().size(), counted_under_max)) {
    const LagSum sum = problem.is_halton ? LagSum::carried : LagSum::digitwise;
    std::set<Projection> alone;
    for (const Projection& others : neighbours()) alone.insert({{others.front()}, {others.back()}});
    const std::vector<Projection> listed(alone.begin(), alone.end());
    const auto found = arena.of_settled<LagShares>(listed, level().size_index, [&](const Projection& own) {
      return lag_shares(*arena.points.coordinates[own.front()], sum, level().points, level().digits);
    });
    std::map<size_t, const LagShares*> shares;
    for (size_t i = 0; i < listed.size(); ++i) shares[listed[i].front()] = found[i];
    hints_.digits = std::make_unique<DigitForecast>(arena.neighbourhood.candidates.unit(), sum, neighbours(), shares,
                                                    level().points, level().digits, arena.threads);
  }

  /// Each run may count its best candidate in full, which costs as much as screening so many.
  size_t grain() const override { return problem_.is_mean ? 32 : 512; }

  bool raise(size_t /*round*/, std::span<Trial> trials, const Cutoffs& cutoffs) override {
    Trial& trial = trials.front();
    const std::vector<Suspect> suspects = hints_.digits->suspects(trial.candidate);
    const Cells* whole = problem_.is_mean ? &cells_of(trial, level().digits - 1) : nullptr;
    return work_through(trial, counted_, cutoffs, [&](size_t position) {
      const Suspect& suspect = suspects[position];
      count_suspect(trial, whole != nullptr ? *whole : cells_of(trial, own_digits(suspect)), suspect);
    });
  }

 private:
  size_t counted_;
};

}  // namespace cbs
