// A profile describes a class of integrands: a sum over projections u of products of functions f_j(x_j), whose
// variances are spread over the Haar levels in one way.
#pragma once

#include <vector>

#include "criteria/profiles/levels.hpp"
#include "criteria/profiles/weight_profile.hpp"

namespace cbs {

/// Floats hold the weights of this many columns, at the smallest R.
inline constexpr size_t kMostVarianceColumns = 26;
inline constexpr size_t kMostDecays = 4;

/// Its weights are the variances of the projections' terms, with at most kLargestOrder order weights.
struct Profile : WeightProfile {
  Levels levels;

  /// A projection whose coordinates span d weighs fade^d as much, and nothing if d passes the window.
  double fade = 1;
  size_t window = kAll;
};

struct VarianceSettings {
  std::vector<Profile> profiles;
  /// By m, for 2^m points; at most 1, and 0 where the size was not asked for.
  std::vector<double> size_weights;

  size_t columns() const { return size_weights.size() - 1; }
  /// Those of fewer than m columns. The last of them must have a say, since later ones build on it.
  void keep_sizes_below(size_t m);
  /// The distinct Levels of the profiles.
  std::vector<Levels> decays() const;
};

VarianceSettings read_variance_settings(SettingsReader& settings, const Sample& sample, size_t dimensions);

/// Refuses sizes and starts that make no net in base 2. `who` is the subject of the message.
void require_whole_nets(const Sample& sample, std::string_view who);

/// By m, for sizes that are powers of 2.
std::vector<double> read_size_weights(SettingsReader& settings, const Sample& sample);

}  // namespace cbs
