#include "criteria/windowed.hpp"

#include "criteria/max_contest.hpp"
#include "criteria/mean_contest.hpp"
#include "criteria/plain/plain_cells.hpp"
#include "sequences/text.hpp"

namespace cbs {
namespace {

class WindowedCriterion final : public Criterion {
 public:
  WindowedCriterion(Scope scope, size_t dimensions, WindowedRule rule)
      : scope_(std::move(scope)), dimensions_(dimensions), rule_(rule) {}

  Total total() const override { return rule_ == WindowedRule::mean ? Total::sum : Total::largest; }
  bool allows_revisits() const override { return rule_ != WindowedRule::inherited_max; }
  void require_feasible(size_t threads) const override { scope_.require_feasible(dimensions_, threads); }
  PlainValue plain() const override { return plain_windowed(scope_, rule_); }

  std::unique_ptr<Assessor> assessor() const override {
    if (rule_ == WindowedRule::mean) return mean_assessor(scope_, dimensions_);
    return max_assessor(scope_, dimensions_, rule_ == WindowedRule::inherited_max);
  }

 private:
  Scope scope_;
  size_t dimensions_;
  WindowedRule rule_;
};

}  // namespace

std::unique_ptr<Criterion> read_max_criterion(const CriterionInput& input) {
  Scope scope = read_scope(input.settings, input.sample, input.dimensions);
  const bool inherit = parse_switch(input.settings.take("inherit").value_or("false"), "--inherit");
  if (inherit || input.settings.given().has("preset")) input.settings.record("inherit", inherit ? "true" : "false");
  return std::make_unique<WindowedCriterion>(std::move(scope), input.dimensions,
                                             inherit ? WindowedRule::inherited_max : WindowedRule::max);
}

std::unique_ptr<Criterion> read_mean_criterion(const CriterionInput& input) {
  return std::make_unique<WindowedCriterion>(read_scope(input.settings, input.sample, input.dimensions),
                                             input.dimensions, WindowedRule::mean);
}

}  // namespace cbs
