#include "criteria/variance/variance.hpp"

#include <cmath>
#include <mutex>

#include "criteria/plain/plain_variance.hpp"
#include "criteria/variance/beam.hpp"
#include "sequences/families/sobol.hpp"
#include "support/machine/memory.hpp"

namespace cbs {
namespace {

class VarianceContest final : public Contest {
 public:
  VarianceContest(const OpenCoordinate& open, VarianceState& state, Beam& beam)
      : alternatives_(open.alternatives), threads_(open.threads), state_(state), beam_(beam) {
    if (alternatives_.beam) beam.prepare(state, *alternatives_.beam, threads_);
  }

  size_t stages() const override { return alternatives_.beam ? 1 : 0; }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    found_.assign(candidates.size(), {});
    return fresh_trials(candidates);
  }

  void advance(std::span<Trial> trials, const Cutoffs& /*cutoffs*/) override {
    constexpr double kFloatSlack = 1e-3;  // a good path's error is a thousandth of this
    Trial& trial = trials.front();
    const Path best = beam_.best_of(trial.candidate);
    found_[trial.slot] = beam_.direction_numbers(best);
    trial.lower = state_.line().base + state_.line().slope * best.score * (1 - kFloatSlack);
    ++trial.stage;
  }

  Rational score(const Trial& trial) const override {
    if (trial.stage < stages()) return 0;
    const std::vector<u64>& numbers = found_[trial.slot];
    const CoordinatePtr coordinate =
        alternatives_.beam ? sobol_coordinate({numbers.size(), 0, numbers}) : alternatives_.coordinate(trial.candidate);
    const std::lock_guard lock(valuing_);
    // So that the bound is one whatever the floats did, and the order of the parts cannot matter.
    return exactly(std::max(state_.value(*coordinate, threads_), trial.lower));
  }

  std::vector<u64> found(const Trial& trial) const override { return found_[trial.slot]; }

 private:
  Alternatives alternatives_;
  size_t threads_;
  VarianceState& state_;
  const Beam& beam_;
  std::vector<std::vector<u64>> found_;  // by trial
  mutable std::mutex valuing_;
};

class VarianceEvaluator final : public Evaluator {
 public:
  explicit VarianceEvaluator(const VarianceSettings& settings) : state_(settings), beam_(settings) {}

  std::unique_ptr<Contest> open(const OpenCoordinate& open) override {
    state_.settle(std::span(open.points.coordinates).first(open.j), open.threads);
    return std::make_unique<VarianceContest>(open, state_, beam_);
  }

 private:
  VarianceState state_;
  Beam beam_;
};

class VarianceCriterion final : public Criterion {
 public:
  explicit VarianceCriterion(VarianceSettings settings) : settings_(std::move(settings)) {}

  Total total() const override { return Total::last; }
  bool grows() const override { return false; }
  bool allows_revisits() const override { return false; }
  std::string_view only_family() const override { return "sobol"; }
  double rounding() const override { return 1e-12; }
  bool has_beam() const override { return true; }
  std::unique_ptr<Evaluator> evaluator() const override { return std::make_unique<VarianceEvaluator>(settings_); }
  PlainValue plain() const override { return plain_variance(settings_); }

  /// In coefficients transformed. A path that is kept costs as much as 300, and one of a profile's about 10.
  double work(size_t j, size_t /*end*/, double paths) const override {
    double total = 0;
    for (size_t c = 4; c < settings_.columns(); ++c) {
      total += std::max(std::ldexp(paths, -static_cast<int>(std::max<size_t>(c, 9) - 9)), 1.0) *
               (std::ldexp(1.0, static_cast<int>(c)) + 300);
    }
    for (const Profile& profile : settings_.profiles) {
      const size_t rebuilt = j >= profile.window ? profile.window : 1;
      if (j < profile.dimensions)
        total += std::ldexp(10.0 * static_cast<double>(rebuilt), static_cast<int>(settings_.columns()));
    }
    return total;
  }

  void require_feasible(size_t threads) const override {
    require_memory(VarianceState::bytes(settings_) + static_cast<double>(threads << (settings_.columns() + 1)),
                   "use fewer points, profiles or orders");
  }

 private:
  VarianceSettings settings_;
};

}  // namespace

std::unique_ptr<Criterion> read_variance_criterion(const CriterionInput& input) {
  return std::make_unique<VarianceCriterion>(read_variance_settings(input.settings, input.sample, input.dimensions));
}

}  // namespace cbs
