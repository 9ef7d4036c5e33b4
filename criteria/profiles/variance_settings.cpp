#include "criteria/profiles/variance_settings.hpp"

#include <algorithm>
#include <bit>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {
namespace {

/// How these were tuned is in docs/methods/sobol.md.
constexpr std::string_view kDefaultProfiles =  // All pairs, and all triples.
    "0.25:1:order=2:share=1.5 0.5:1:order=2 0.25:1:order=3 0.5:1:order=3:share=2 "
    // The first coordinates matter most.
    "0.25:0.4/j^2:share=4:dimensions=1111 0.5:1/j^2:share=4:dimensions=1111 0.5:0.5/j:share=2:dimensions=1111 "
    // Neighbours interact, or all coordinates a little.
    "0.25:0.1:fade=0.8:share=1.5:dimensions=1111 0.25:0.01:share=0.5:dimensions=128 0.25:1:order=2:fade=0.9:share=0.25 "
    // Symmetric functions have only the finer levels, which the other profiles hardly see.
    "0.25:0.3/j^2:symmetric=true:share=7:dimensions=360 0.25:0.02:symmetric=true:share=0.75:dimensions=128";

double parse_decay(std::string_view text, std::string_view what) { return parse_within(text, what, 0.125, 0.9); }

std::vector<Profile> read_profiles(SettingsReader& settings, size_t dimensions) {
  std::vector<Profile> profiles;
  const auto weights_text = settings.take("weights");
  if (!weights_text) {
    const std::string list = settings.take("profiles").value_or(std::string(kDefaultProfiles));
    for (ProfileText& text : read_profile_list(settings, list, dimensions,
                                               std::array<std::string_view, 3>{"window", "fade", "symmetric"})) {
      const Levels levels{parse_decay(text.kernel, "the R of a profile"),
                          parse_switch(text.own.find("symmetric").value_or("false"), "the symmetric of a profile")};
      // GAMMA stays the variance of a coordinate's factor.
      for (double& gamma : text.profile.weights.product) gamma /= levels.symmetric ? levels.decay : 1;
      profiles.push_back(
          {text.profile, levels, parse_within(text.own.find("fade").value_or("1"), "the fade of a profile", 0.1, 1),
           parse_extent(text.own.find("window").value_or("all"), "the window of a profile", kMostDimensions)});
    }
    return profiles;
  }
  if (settings.given().has("profiles")) refuse("--weights replaces the profiles; give either --weights or --profiles");
  const ProjectionWeights weights = read_projection_weights(settings, *weights_text, dimensions);
  const std::string list = settings.take("decay").value_or("0.25 0.5");
  for (const std::string_view item : split(list)) profiles.push_back({{weights}, {parse_decay(item, "--decay")}});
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

}  // namespace

void VarianceSettings::keep_sizes_below(size_t m) {
  size_weights.resize(m);
  if (size_weights.back() == 0) size_weights.back() = 1;
}

std::vector<Levels> VarianceSettings::decays() const {
  std::vector<Levels> found;
  for (const Profile& profile : profiles) {
    if (std::ranges::count(found, profile.levels) == 0) found.push_back(profile.levels);
  }
  return found;
}

VarianceSettings read_variance_settings(SettingsReader& settings, const Sample& sample, size_t dimensions) {
  require_whole_nets(sample, "the variance criterion");
  VarianceSettings variance{read_profiles(settings, dimensions), read_size_weights(settings, sample)};
  const size_t order = parse_extent(settings.word("order", "all"), "--order", kLargestOrder);
  const size_t window = parse_extent(settings.word("window", "all"), "--window", kMostDimensions);
  if (variance.profiles.empty() || variance.decays().size() > kMostDecays) {
    refuse(
        "the variance criterion takes from 1 to {} different R, in --decay or --profiles; a symmetric one counts apart",
        kMostDecays);
  }
  for (Profile& profile : variance.profiles) {
    profile.limit_order(order);
    profile.window = std::min(profile.window, window);
    require_usable(profile, dimensions);
  }

  return variance;
}

void require_whole_nets(const Sample& sample, std::string_view who) {
  for (const u64 size : sample.sizes) {
    if (std::has_single_bit(size)) continue;
    refuse("{} needs sizes that are powers of 2, and {} is none; try -n {}, or a range such as 2^8..2^16", who, size,
           std::bit_ceil(size));
  }
  if (sample.largest() > kMostNetPoints) refuse("-n must be at most 2^32 for {}", who);
  if (sample.start != 0) refuse("{} measures whole nets; leave out --start", who);
}

std::vector<double> read_size_weights(SettingsReader& settings, const Sample& sample) {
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

}  // namespace cbs
