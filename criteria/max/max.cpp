#include "criteria/max/max.hpp"

#include "criteria/counting/windowed_criterion.hpp"
#include "criteria/max/column_ranks.hpp"
#include "criteria/max/max_contest.hpp"
#include "criteria/plain/plain_cells.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class MaxCriterion : public WindowedCriterion {
 public:
  MaxCriterion(Scope scope, size_t dimensions, bool inherit)
      : WindowedCriterion({.total = Total::largest, .values = Values::cb, .allows_revisits = !inherit},
                          std::move(scope), dimensions),
        inherit_(inherit) {}

  std::unique_ptr<Racer> racer() const override { return max_racer(scope_, dimensions_, inherit_); }
  PlainValue plain() const override {
    return plain_windowed(scope_, inherit_ ? WindowedRule::inherited_max : WindowedRule::max);
  }

 private:
  bool inherit_;
};

class SobolMaxCriterion final : public MaxCriterion, public Transforming {
 public:
  using MaxCriterion::MaxCriterion;

  Method method() const override { return static_cast<const Transforming*>(this); }
  void require_share(size_t /*ranks*/) const override { require_feasible(1); }
  std::unique_ptr<Transformer> transformer(const Team& /*team*/) const override {
    return column_ranks(scope_, dimensions_);
  }
};

}  // namespace

std::unique_ptr<Criterion> read_max_criterion(const CriterionInput& input) {
  Scope scope = read_scope(input.settings, input.sample, input.dimensions);
  const bool inherit = parse_switch(input.settings.take("inherit").value_or("false"), "--inherit");
  if (inherit || input.settings.given().has("preset")) input.settings.record("inherit", inherit ? "true" : "false");
  if (input.family == "sobol" && scope.by_ranks() && !inherit)
    return std::make_unique<SobolMaxCriterion>(std::move(scope), input.dimensions, false);
  return std::make_unique<MaxCriterion>(std::move(scope), input.dimensions, inherit);
}

}  // namespace cbs
