#include "criteria/profiles/gain_settings.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {
namespace {

constexpr size_t kLargestGainOrder = 6;
constexpr double kMostGainShapes = 1e5;

/// How these were tuned is in docs/measurements/tables.md. The last entry serves all higher orders.
constexpr std::string_view kDefaultLevels = "12 3 2";
constexpr std::string_view kDefaultOrderWeights = "0.002^(l-1)";
constexpr std::string_view kDefaultDepthWeight = "0.7";

std::vector<double> read_weights(SettingsReader& settings, std::string_view key, std::string_view fallback,
                                 const std::vector<u64>& arguments) {
  const WeightSequence weights(settings.take(key).value_or(std::string(fallback)), flag_name(key));
  settings.record(key, weights.text());
  const std::vector<long double> values = weights.at(arguments);
  if (*std::ranges::max_element(values) > 1e30) refuse("{}: weights must be at most 1e30", flag_name(key));
  return {values.begin(), values.end()};
}

std::vector<u64> one_to(size_t last) {
  std::vector<u64> numbers(last);
  std::iota(numbers.begin(), numbers.end(), 1);
  return numbers;
}

std::vector<size_t> read_levels(SettingsReader& settings, size_t order) {
  const std::string list = settings.take("gain-levels").value_or(std::string(kDefaultLevels));
  std::vector<size_t> levels;
  for (const std::string_view item : split(list)) levels.push_back(parse_count(item, "--gain-levels", 1, 40));
  if (levels.empty()) refuse("--gain-levels takes one number for each order, as in 12,4");
  levels.resize(order, levels.back());
  for (size_t size = 1; size <= order; ++size) {
    if (std::pow(levels[size - 1] + 1, size) > kMostGainShapes) {
      refuse("--gain-levels {} gives order {} more than {:.0e} vectors k; lower it", levels[size - 1], size,
             kMostGainShapes);
    }
  }
  settings.record("gain-levels", join(levels, " "));
  return levels;
}

}  // namespace

size_t GainSettings::level_count() const {
  size_t top = 0;
  for (size_t order = 1; order <= scope.order; ++order) {
    top = std::max(top, std::min(shapes(order).depth, order * shapes(order).most));
  }
  return top + 1;
}

Rational GainSettings::projection_weight(const Projection& projection, std::span<const u32> bases) const {
  Rational weight = exactly(order_weights[projection.size() - 1]);
  for (const size_t j : projection) weight *= exactly(coordinate_weights[j]);
  for (const u32 base : bases) weight /= base - 1;
  return weight;
}

std::vector<Rational> GainSettings::level_weights() const {
  std::vector<Rational> weights;
  for (size_t s = 0; s < size_weights.size(); ++s) {
    Rational weight = exactly(size_weights[s]) / scope.sample.sizes[s];
    for (size_t level = 0; level < level_count(); ++level, weight *= exactly(depth_weight)) weights.push_back(weight);
  }
  return weights;
}

GainSettings read_gain_settings(const CriterionInput& input) {
  SettingsReader& settings = input.settings;
  GainSettings gain;
  gain.scope = read_scope(settings, input.sample, input.dimensions, {2, "all", "all"});
  const size_t order = gain.scope.order;
  // G is at most (2b)^order n^2, and many of them are added in 128 bits.
  const u64 width =
      order * std::bit_width(gain.scope.base.value_or(kLargestBase)) + 2 * std::bit_width(input.sample.largest());
  if (order > kLargestGainOrder || width > 104)
    refuse("--order {} is too high for the gain criterion here; lower it", order);
  if (!gain.scope.depth) refuse("--depth must be a number or 'all' for the gain criterion with several sizes");
  gain.levels = read_levels(settings, order);
  gain.order_weights = read_weights(settings, "order-weights", kDefaultOrderWeights, one_to(order));
  gain.coordinate_weights = read_weights(settings, "coordinate-weights", "1", one_to(input.dimensions));
  if (auto warning = zero_weight_warning(gain.coordinate_weights, "--coordinate-weights"))
    settings.warn(std::move(*warning));
  gain.size_weights = read_weights(settings, "size-weights", "1", input.sample.sizes);
  gain.depth_weight =
      parse_real(settings.take("depth-weight").value_or(std::string(kDefaultDepthWeight)), "--depth-weight");
  if (gain.depth_weight < 0 || gain.depth_weight > 4) refuse("--depth-weight must be from 0 to 4, and not negative");
  settings.record("depth-weight", fmt::format("{}", gain.depth_weight));
  return gain;
}

}  // namespace cbs
