#include "criteria/mean/mean.hpp"

#include "criteria/counting/windowed_criterion.hpp"
#include "criteria/mean/mean_contest.hpp"
#include "criteria/plain/plain_cells.hpp"

namespace cbs {
namespace {

class MeanCriterion final : public WindowedCriterion {
 public:
  explicit MeanCriterion(const CriterionInput& input)
      : WindowedCriterion({Total::sum, Values::cb}, read_scope(input.settings, input.sample, input.dimensions),
                          input.dimensions) {
    if (input.settings.given().has("power")) power_ = static_cast<unsigned>(input.settings.count("power", 1, 1, 12));
  }

  std::unique_ptr<Racer> racer() const override { return mean_racer(scope_, dimensions_, power_); }
  PlainValue plain() const override { return plain_windowed(scope_, WindowedRule::mean, power_); }

 private:
  unsigned power_ = 1;
};

}  // namespace

std::unique_ptr<Criterion> read_mean_criterion(const CriterionInput& input) {
  return std::make_unique<MeanCriterion>(input);
}

}  // namespace cbs
