#include "criteria/criterion.hpp"

#include <array>

#include "criteria/gain/gain.hpp"
#include "criteria/max/max.hpp"
#include "criteria/mean/mean.hpp"
#include "criteria/p_alpha/p_alpha.hpp"
#include "criteria/variance/variance.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

struct NamedCriterion {
  std::string_view name;
  std::unique_ptr<Criterion> (*read)(const CriterionInput&);
};

constexpr std::array kCriteria{
    NamedCriterion{"max", read_max_criterion},           NamedCriterion{"mean", read_mean_criterion},
    NamedCriterion{"gain", read_gain_criterion},         NamedCriterion{"p-alpha", read_p_alpha_criterion},
    NamedCriterion{"variance", read_variance_criterion},
};

}  // namespace

std::vector<Trial> Contest::fresh_trials(std::span<const u64> candidates, double lower) {
  std::vector<Trial> trials;
  trials.reserve(candidates.size());
  for (const u64 candidate : candidates) trials.push_back({candidate, lower, 0, 0, trials.size()});
  return trials;
}

Rational Evaluator::value(const PointSet& points, size_t j, size_t threads) {
  const auto contest = open({points, j, j + 1, {[&](u64) { return points.coordinates[j]; }, std::nullopt, 1}, threads});
  std::vector<Trial> trials = contest->enter(std::array<u64, 1>{0});
  while (trials.front().stage < contest->stages()) contest->advance(trials, {});
  return contest->score(trials.front());
}

Scope Criterion::cells(const Settings& asked, const Sample& sample, size_t dimensions) const {
  SettingsReader reader(asked);
  return read_scope(reader, sample, dimensions);
}

Rational Criterion::accumulate(const Rational& so_far, const Rational& next) const {
  if (total() == Total::sum) return so_far + next;
  return total() == Total::last ? next : std::max(so_far, next);
}

std::unique_ptr<Criterion> read_criterion(const CriterionInput& input, std::string_view fallback) {
  return find_named(kCriteria, input.settings.word("criterion", fallback), "criterion").read(input);
}

}  // namespace cbs
