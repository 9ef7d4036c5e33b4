#include "criteria/max/max.hpp"

#include "criteria/max/max_contest.hpp"
#include "criteria/plain/plain_cells.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class MaxCriterion final : public WindowedCriterion {
 public:
  explicit MaxCriterion(const CriterionInput& input)
      : WindowedCriterion(input),
        inherit_(parse_switch(input.settings.take("inherit").value_or("false"), "--inherit")) {
    if (inherit_ || input.settings.given().has("preset")) input.settings.record("inherit", inherit_ ? "true" : "false");
  }

  Total total() const override { return Total::largest; }
  bool allows_revisits() const override { return !inherit_; }
  std::unique_ptr<Evaluator> evaluator() const override { return max_evaluator(scope_, dimensions_, inherit_); }
  PlainValue plain() const override {
    return plain_windowed(scope_, inherit_ ? WindowedRule::inherited_max : WindowedRule::max);
  }

 private:
  bool inherit_;
};

}  // namespace

std::unique_ptr<Criterion> read_max_criterion(const CriterionInput& input) {
  return std::make_unique<MaxCriterion>(input);
}

}  // namespace cbs
