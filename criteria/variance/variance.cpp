#include "criteria/variance/variance.hpp"

#include <cmath>
#include <mutex>

#include "criteria/dual/long_variance.hpp"
#include "criteria/plain/plain_variance.hpp"
#include "criteria/variance/beam.hpp"
#include "criteria/variance/polynomial_variance.hpp"
#include "sequences/families/sobol.hpp"
#include "support/machine/memory.hpp"

namespace cbs {
namespace {

class VarianceSearcher final : public BeamSearcher {
 public:
  explicit VarianceSearcher(const VarianceSettings& settings) : state_(settings), beam_(settings) {}

  void open(const OpenBeam& open) override {
    threads_ = open.threads;
    state_.settle(std::span(open.points.coordinates).first(open.j), threads_);
    given_ = direction_numbers_of(*open.points.coordinates[open.j], open.first_slot - 1);
    beam_.prepare(state_, given_, open.shape, threads_);
  }

  BeamResult best_of(size_t part, size_t /*threads*/) const override {
    constexpr double kFloatSlack = 1e-3;  // a good path's error is a thousandth of this
    const Path best = beam_.best_of(part);
    const std::vector<u64> numbers = beam_.direction_numbers(best);
    return {{numbers.data() + given_.size(), numbers.data() + numbers.size()},
            state_.line().base + state_.line().slope * best.score * (1 - kFloatSlack)};
  }

  Rational score(const BeamResult& result) override {
    std::vector<u64> numbers = given_;
    numbers.insert(numbers.end(), result.coefficients.begin(), result.coefficients.end());
    // So that the bound is one whatever the floats did, and the order of the parts cannot matter.
    return exactly(std::max(state_.value(*sobol_coordinate({numbers.size(), 0, numbers}), threads_), result.lower));
  }

  Rational value(const PointSet& points, size_t j, size_t threads) override {
    state_.settle(std::span(points.coordinates).first(j), threads);
    return exactly(state_.value(*points.coordinates[j], threads));
  }

 private:
  VarianceState state_;
  Beam beam_;
  std::vector<u64> given_;
  size_t threads_ = 1;
};

class VarianceCriterion final : public Criterion, public Beaming {
 public:
  explicit VarianceCriterion(VarianceSettings settings)
      : Criterion({Total::last, Values::rounded, false, false, 1e-12}), settings_(std::move(settings)) {}

  Method method() const override { return static_cast<const Beaming*>(this); }
  std::unique_ptr<BeamSearcher> searcher() const override { return std::make_unique<VarianceSearcher>(settings_); }
  /// In the last columns, each part keeps one path at least.
  std::vector<BeamStage> stages() const override { return {{1, settings_.columns() + 1, "beam", "1024", 64}}; }
  double beam_work(size_t j, size_t /*first_slot*/, BeamShape shape) const override {
    return work(j, j + 1, static_cast<double>(shape.width));
  }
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
  VarianceSettings settings = read_variance_settings(input.settings, input.sample, input.dimensions);
  if (input.sample.polynomial != 0) return polynomial_variance_criterion(settings, input.sample);
  const std::optional<DualSettings> dual = read_dual_settings(input.settings, input.sample);
  if (dual) settings.keep_sizes_below(dual->first_size);
  auto by_transforms = std::make_unique<VarianceCriterion>(std::move(settings));
  return dual ? long_variance_criterion(std::move(by_transforms), *dual) : std::move(by_transforms);
}

}  // namespace cbs
