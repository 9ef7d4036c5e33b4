// A profile as users type it: `FIRST:GAMMA`, then any `key=value`, parted by colons.
#pragma once

#include "criteria/projection_weights.hpp"
#include "criteria/scope.hpp"

namespace cbs {

/// What the profiles of `variance` and `p-alpha` share.
struct WeightProfile {
  ProjectionWeights weights;
  /// It has no say about later coordinates.
  size_t dimensions = kAll;
  /// Its weight among the profiles.
  double share = 1;

  void limit_order(size_t order);
};

struct ProfileText {
  WeightProfile profile;
  /// The R or the alpha.
  std::string first;
  /// The values of the criterion's own keys.
  Settings own;
};

/// Records the list as the setting `profiles`. Some profile must reach the last dimension.
std::vector<ProfileText> read_profile_list(SettingsReader& settings, std::string_view list, size_t dimensions,
                                           std::span<const std::string_view> own_keys);

double parse_within(std::string_view text, std::string_view what, double least, double most);

}  // namespace cbs
