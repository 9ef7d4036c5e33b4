// A profile is a class of integrands: a kernel, which says how smooth they are, and weights, which say which
// projections matter. Users type it as `KERNEL:GAMMA`, then any `key=value`, parted by colons. `--weights` is a list of
// one profile.
#pragma once

#include "criteria/profiles/projection_weights.hpp"
#include "criteria/scope.hpp"

namespace cbs {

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
  /// As typed. Each criterion has kernels of its own: an R, or an alpha.
  std::string kernel;
  /// The values of the criterion's own keys.
  Settings own;
};

/// Records the list as the setting `profiles`. Some profile must reach the last dimension.
std::vector<ProfileText> read_profile_list(SettingsReader& settings, std::string_view list, size_t dimensions,
                                           std::span<const std::string_view> own_keys);

double parse_within(std::string_view text, std::string_view what, double least, double most);

/// How every criterion makes one value of the merits of its profiles and sizes.
class GeometricMean {
 public:
  void add(double weight, double merit);
  double weights() const { return weights_; }
  double value() const;

 private:
  double weights_ = 0;
  double logarithms_ = 0;
};

}  // namespace cbs
