#include "criteria/profiles/weight_profile.hpp"

#include <algorithm>

#include "support/numbers/portable_math.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {
namespace {

constexpr size_t kMostProfiles = 32;

ProfileText parse_profile(std::string_view text, size_t dimensions, std::span<const std::string_view> own_keys) {
  const std::vector<std::string_view> parts = split(text, ":");
  if (parts.size() < 2)
    refuse("--profiles takes a list such as 0.25:1/j^2,0.5:0.01:order=3, and {} has no weights", quote(text));
  ProfileText found{{}, std::string(parts[0]), {}};
  WeightProfile& profile = found.profile;
  size_t order = kAll;
  for (const std::string_view part : std::span(parts).subspan(2)) {
    const std::string_view key = part.substr(0, part.find('='));
    const std::string_view value = part.substr(std::min(key.size() + 1, part.size()));
    const std::string what = fmt::format("the {} of a profile", key);
    if (key == "order") {
      order = parse_extent(value, what, kLargestOrder);
    } else if (key == "dimensions") {
      profile.dimensions = parse_extent(value, what, kMostDimensions);
    } else if (key == "share") {
      profile.share = parse_within(value, what, 1e-6, 1e6);
    } else if (std::ranges::count(own_keys, key) > 0) {
      found.own.set(key, std::string(value));
    } else {
      refuse("a profile has no {}; it takes order, dimensions, share, {}, each as key=value", quote(part),
             join(own_keys, ", "));
    }
  }
  std::ranges::copy(WeightSequence(parts[1], "--profiles").first(std::min(dimensions, profile.dimensions)),
                    std::back_inserter(profile.weights.product));
  profile.limit_order(order);
  return found;
}

}  // namespace

void WeightProfile::limit_order(size_t order) {
  if (order == kAll) return;
  if (weights.orders.empty()) weights.orders.assign(order, 1);
  weights.orders.resize(std::min(weights.orders.size(), order));
}

std::vector<ProfileText> read_profile_list(SettingsReader& settings, std::string_view list, size_t dimensions,
                                           std::span<const std::string_view> own_keys) {
  const std::vector<std::string_view> items = split(list);
  if (items.empty() || items.size() > kMostProfiles) refuse("--profiles takes from 1 to {} profiles", kMostProfiles);
  std::vector<ProfileText> profiles;
  profiles.reserve(items.size());
  for (const std::string_view item : items) profiles.push_back(parse_profile(item, dimensions, own_keys));
  if (std::ranges::none_of(profiles, [&](const ProfileText& text) { return text.profile.dimensions >= dimensions; })) {
    refuse("no profile reaches dimension {}; leave out the dimensions= of one", dimensions);
  }
  settings.record("profiles", join(items, " "));
  return profiles;
}

double parse_within(std::string_view text, std::string_view what, double least, double most) {
  const double value = parse_real(text, what);
  if (value < least || value > most) refuse("{} must be from {} to {}, not {}", what, least, most, quote(text));
  return value;
}

void GeometricMean::add(double weight, double merit) {
  weights_ += weight;
  logarithms_ += weight * portable_log(merit);
}

double GeometricMean::value() const { return portable_exp(logarithms_ / weights_); }

}  // namespace cbs
