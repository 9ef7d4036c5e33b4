#include "criteria/methods/racing.hpp"

#include <array>

namespace cbs {

std::vector<Trial> Contest::fresh_trials(std::span<const u64> candidates, double lower) {
  std::vector<Trial> trials;
  trials.reserve(candidates.size());
  for (const u64 candidate : candidates) trials.push_back({candidate, lower, 0, 0, trials.size()});
  return trials;
}

Rational Racer::value(const PointSet& points, size_t j, size_t threads) {
  const auto contest = open({points, j, j + 1, {[&](u64) { return points.coordinates[j]; }, std::nullopt, 1}, threads});
  std::vector<Trial> trials = contest->enter(std::array<u64, 1>{0});
  while (trials.front().stage < contest->stages()) contest->advance(trials, {});
  return contest->score(trials.front());
}

}  // namespace cbs
