#include "criteria/variance/profile.hpp"

#include <algorithm>
#include <bit>

#include "support/input_error.hpp"
#include "support/text.hpp"
#include "support/weight_sequence.hpp"

namespace cbs {
namespace {

/// How these were tuned is in docs/sobol.md.
constexpr std::string_view kDefaultProfiles =  // All pairs, and all triples.
    "0.25:1:order=2:share=1.5 0.5:1:order=2 0.25:1:order=3 0.5:1:order=3:share=2 "
    // The first coordinates matter most.
    "0.25:0.4/j^2:share=4:dimensions=1111 0.5:1/j^2:share=4:dimensions=1111 0.5:0.5/j:share=2:dimensions=1111 "
    // Neighbours interact, or all coordinates a little.
    "0.25:0.1:fade=0.8:share=1.5:dimensions=1111 0.25:0.01:share=0.5:dimensions=128 0.25:1:order=2:fade=0.9:share=0.25";
constexpr size_t kMostProfiles = 32;

double parse_within(std::string_view text, std::string_view what, double least, double most) {
  const double value = parse_real(text, what);
  if (value < least || value > most) refuse("{} must be from {} to {}, not {}", what, least, most, quote(text));
  return value;
}

double parse_decay(std::string_view text, std::string_view what) { return parse_within(text, what, 0.125, 0.9); }

void limit_order(Profile& profile, size_t order) {
  std::vector<long double>& orders = profile.weights.orders;
  if (order == kAll) return;
  if (orders.empty()) orders.assign(order, 1);
  orders.resize(std::min(orders.size(), order));
}

/// R:GAMMA, then any of order=, window=, fade=, dimensions= and share=.
Profile parse_profile(std::string_view text, size_t dimensions) {
  const std::vector<std::string_view> parts = split(text, ":");
  if (parts.size() < 2)
    refuse("--profiles takes a list such as 0.25:1/j^2,0.5:0.01:order=3, and {} is no R:GAMMA", quote(text));
  Profile profile;
  profile.decay = parse_decay(parts[0], "the R of a profile");
  std::ranges::copy(WeightSequence(parts[1], "--profiles").first(dimensions),
                    std::back_inserter(profile.weights.product));
  for (const std::string_view part : std::span(parts).subspan(2)) {
    const std::string_view key = part.substr(0, part.find('='));
    const std::string_view value = part.substr(std::min(key.size() + 1, part.size()));
    const std::string what = fmt::format("the {} of a profile", key);
    if (key == "order") {
      limit_order(profile, parse_extent(value, what, kLargestOrder));
    } else if (key == "window") {
      profile.window = parse_extent(value, what, kMostDimensions);
    } else if (key == "dimensions") {
      profile.dimensions = parse_extent(value, what, kMostDimensions);
    } else if (key == "fade") {
      profile.fade = parse_within(value, what, 0.1, 1);
    } else if (key == "share") {
      profile.share = parse_within(value, what, 1e-6, 1e6);
    } else {
      refuse("a profile has no {}; it takes order, window, fade, dimensions and share, each as key=value", quote(part));
    }
  }
  return profile;
}

std::vector<Profile> read_profiles(SettingsReader& settings, size_t dimensions) {
  std::vector<Profile> profiles;
  const auto weights_text = settings.take("weights");
  if (!weights_text) {
    const std::string list = lowercase(settings.take("profiles").value_or(std::string(kDefaultProfiles)));
    if (split(list).size() > kMostProfiles) refuse("--profiles takes at most {} profiles", kMostProfiles);
    for (const std::string_view item : split(list)) profiles.push_back(parse_profile(item, dimensions));
    settings.record("profiles", join(split(list), " "));
    return profiles;
  }
  if (settings.given().has("profiles")) refuse("--weights replaces the profiles; give either --weights or --profiles");
  const ProjectionWeights weights = read_projection_weights(settings, *weights_text, dimensions);
  const std::string list = settings.take("decay").value_or("0.25 0.5");
  for (const std::string_view item : split(list)) profiles.push_back({parse_decay(item, "--decay"), weights});
  settings.record("decay", join(split(list), " "));
  return profiles;
}

void require_usable(const Profile& profile, size_t dimensions) {
  if (profile.weights.orders.size() > kLargestOrder) {
    refuse("weights by order need an array for each order; limit them with --order, to at most {}", kLargestOrder);
  }
  const auto largest = [](const auto& weights) { return weights.empty() ? 1 : std::ranges::max(weights); };
  if (largest(profile.weights.product) == 0 || largest(profile.weights.orders) == 0)
    refuse("the weights are all 0; give a positive one");
  // Every order up to the last is held, whatever its weight.
  ProjectionWeights held = profile.weights;
  for (long double& weight : held.orders) weight = std::max(weight, 1.0L);
  const size_t together = std::min({dimensions, profile.dimensions, profile.window + 1});
  if (together <= profile.window) held.product.resize(together);
  std::ranges::sort(held.product, std::greater());
  if (!(held.total(together, 1) < 1e140)) {
    refuse("with these weights the variance of {} dimensions overflows; use weights that decay, or limit --order",
           dimensions);
  }
}

std::vector<double> read_size_weights(SettingsReader& settings, const Sample& sample) {
  for (const u64 size : sample.sizes) {
    if (std::has_single_bit(size)) continue;
    refuse(
        "the variance criterion needs sizes that are powers of 2, and {} is none; try -n {} or a range such as "
        "2^8..2^16",
        size, std::bit_ceil(size));
  }
  if (sample.largest() > u64{1} << kMostVarianceColumns)
    refuse("-n must be at most 2^{} for the variance criterion", kMostVarianceColumns);
  if (sample.start != 0) refuse("the variance criterion measures whole nets; leave out --start");
  const WeightSequence sequence(settings.take("size-weights").value_or("1"), "--size-weights");
  settings.record("size-weights", sequence.text());
  const std::vector<long double> given = sequence.at(sample.sizes);
  if (std::ranges::max(given) == 0 || std::ranges::max(given) > 1e30)
    refuse("--size-weights must be at most 1e30, and not all 0");
  const auto heaviest = static_cast<double>(std::ranges::max(given));
  std::vector<double> weights(floor_log(2, sample.largest()) + 1);
  for (size_t s = 0; s < given.size(); ++s)
    weights[floor_log(2, sample.sizes[s])] = static_cast<double>(given[s]) / heaviest;
  return weights;
}

}  // namespace

std::vector<double> VarianceSettings::decays() const {
  std::vector<double> found;
  for (const Profile& profile : profiles) {
    if (std::ranges::count(found, profile.decay) == 0) found.push_back(profile.decay);
  }
  return found;
}

VarianceSettings read_variance_settings(SettingsReader& settings, const Sample& sample, size_t dimensions) {
  VarianceSettings variance{read_profiles(settings, dimensions), read_size_weights(settings, sample)};
  const size_t order = parse_extent(settings.word("order", "all"), "--order", kLargestOrder);
  const size_t window = parse_extent(settings.word("window", "all"), "--window", kMostDimensions);
  if (variance.profiles.empty() || variance.decays().size() > kMostDecays) {
    refuse("the variance criterion takes from 1 to {} different R, in --decay or --profiles", kMostDecays);
  }
  for (Profile& profile : variance.profiles) {
    limit_order(profile, order);
    profile.window = std::min(profile.window, window);
    require_usable(profile, dimensions);
  }
  if (std::ranges::max_element(variance.profiles, {}, &Profile::dimensions)->dimensions < dimensions) {
    refuse("no profile reaches dimension {}; leave out the dimensions= of one", dimensions);
  }
  return variance;
}

}  // namespace cbs
