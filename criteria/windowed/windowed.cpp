#include "criteria/windowed/windowed.hpp"

#include "criteria/plain/plain_cells.hpp"
#include "criteria/windowed/column_ranks.hpp"
#include "criteria/windowed/route.hpp"
#include "criteria/windowed/windowed_contest.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class WindowedCriterion : public Criterion, public Racing {
 public:
  explicit WindowedCriterion(WindowedSettings settings)
      : Criterion({.total = settings.rule == WindowedRule::mean ? Total::sum : Total::largest,
                   .values = Values::cb,
                   .allows_revisits = settings.rule != WindowedRule::inherited_max}),
        settings_(std::move(settings)) {}

  Method method() const override { return static_cast<const Racing*>(this); }
  std::unique_ptr<Racer> racer() const override { return windowed_racer(settings_, forced_); }
  PlainValue plain() const override { return plain_windowed(settings_.scope, settings_.rule, settings_.power); }
  std::string stage_names(const OpenCoordinate& open) const override {
    return describe_route(open, settings_, forced_);
  }

  void require_feasible(size_t threads) const override {
    settings_.scope.require_feasible(settings_.dimensions, threads);
  }
  Scope cells(const Settings& /*asked*/, const Sample& /*sample*/, size_t /*dimensions*/) const override {
    return settings_.scope;
  }
  /// Under `max`, most candidates are dropped after a glance at a share of the projections, and a few are counted in
  /// full.
  double work(size_t j, size_t end, double candidates) const override {
    const double projections = settings_.scope.companion_count(j, end);
    if (traits.total == Total::sum || candidates <= 1) return candidates * projections;
    return (candidates * (1 + projections / 20) + 60 * projections) / 15;
  }

 protected:
  WindowedSettings settings_;
  ForcedScreens forced_ = forced_screens();
};

class SobolMaxCriterion final : public WindowedCriterion, public Transforming {
 public:
  using WindowedCriterion::WindowedCriterion;

  Method method() const override { return static_cast<const Transforming*>(this); }
  std::string stage_names(const OpenCoordinate& /*open*/) const override { return "column-ranks"; }
  void require_share(size_t /*ranks*/) const override { require_feasible(1); }
  std::unique_ptr<Transformer> transformer(const Team& /*team*/) const override {
    return column_ranks(settings_.scope, racer());
  }
};

}  // namespace

std::unique_ptr<Criterion> read_max_criterion(const CriterionInput& input) {
  WindowedSettings settings{read_scope(input.settings, input.sample, input.dimensions), input.dimensions};
  const bool inherit = parse_switch(input.settings.take("inherit").value_or("false"), "--inherit");
  if (inherit || input.settings.given().has("preset")) input.settings.record("inherit", inherit ? "true" : "false");
  if (inherit) settings.rule = WindowedRule::inherited_max;
  if (input.family == "sobol" && settings.scope.by_ranks() && !inherit)
    return std::make_unique<SobolMaxCriterion>(std::move(settings));
  return std::make_unique<WindowedCriterion>(std::move(settings));
}

std::unique_ptr<Criterion> read_mean_criterion(const CriterionInput& input) {
  WindowedSettings settings{read_scope(input.settings, input.sample, input.dimensions), input.dimensions,
                            WindowedRule::mean};
  if (input.settings.given().has("power"))
    settings.power = static_cast<unsigned>(input.settings.count("power", 1, 1, 12));
  return std::make_unique<WindowedCriterion>(std::move(settings));
}

}  // namespace cbs
