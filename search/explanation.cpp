#include "search/explanation.hpp"

#include "support/text/text.hpp"

namespace cbs {
namespace {

class Explanation {
 public:
  /// `kind` says which steps of the dimension these are.
  void add(size_t j, std::string_view kind, const std::string& stages) {
    const auto last = std::find_if(runs_.rbegin(), runs_.rend(), [&](const Run& run) { return run.kind == kind; });
    if (last != runs_.rend() && last->stages == stages) {
      last->last = std::max(last->last, j);
    } else {
      runs_.push_back({j, j, kind, stages});
    }
  }

  std::vector<std::string> lines() const {
    std::vector<std::string> found;
    for (const Run& run : runs_) {
      const std::string dimensions = run.first == run.last
                                         ? fmt::format("dimension {}", run.first + 1)
                                         : fmt::format("dimensions {} to {}", run.first + 1, run.last + 1);
      const std::string line = fmt::format("{}{}: {}", dimensions, run.kind, run.stages);
      if (std::ranges::find(found, line) == found.end()) found.push_back(line);
    }
    return found;
  }

 private:
  struct Run {
    size_t first;
    size_t last;
    std::string_view kind;
    std::string stages;
  };

  std::vector<Run> runs_;
};

}  // namespace

std::vector<std::string> explain_search(const Plan& plan) {
  const Construction construction = plan.initial();
  const PointSet points = construction.points();
  if (plan.is_korobov()) return explain_values(plan.criterion(), points);
  Explanation explanation;
  for (const Step& step : plan.steps()) {
    const bool is_beam = step.kind == Step::Kind::beam;
    const auto count =
        std::max<size_t>(static_cast<size_t>(std::min(plan.candidate_count(step), 1e18)), is_beam ? 2 : 1);
    std::string_view kind = step.chooses_again() ? ", in later passes" : "";
    if (step.slot > plan.space().traits.first_slot && !is_beam) kind = ", later coefficients";
    explanation.add(step.j, kind,
                    plan.criterion().stage_names(
                        {points, step.j, plan.end_of(step), plan.alternatives(construction, step, count)}));
  }
  return explanation.lines();
}

std::vector<std::string> explain_values(const Criterion& criterion, const PointSet& points) {
  Explanation explanation;
  for (size_t j = 0; j < points.dimensions(); ++j)
    explanation.add(j, "", criterion.stage_names({points, j, j + 1, {}}));
  return explanation.lines();
}

}  // namespace cbs
