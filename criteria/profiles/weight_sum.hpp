// Weights that are the sum of several kinds, among them weights for single projections.
#pragma once

#include "criteria/profiles/projection_weights.hpp"
#include "criteria/scope.hpp"

namespace cbs {

inline constexpr std::string_view kSingleKind = "projection-dependent";

struct SingleWeight {
  Projection projection;
  double weight;
};

/// Its base is the first kind, which is all zeros if there are only single projections.
struct WeightSum : ProjectionWeights {
  std::vector<ProjectionWeights> further = {};
  /// Positive, and in the order of their last coordinates.
  std::vector<SingleWeight> singles = {};

  bool is_one_kind() const { return further.empty() && singles.empty(); }
  std::vector<const ProjectionWeights*> kinds() const;
  std::span<const SingleWeight> singles_ending_in(size_t j) const;

  /// The scale of the weights of the projections that end in j.
  double leading_weight(size_t j) const;
  /// Whether one of those has a weight, and an earlier coordinate from `first` on.
  bool meets_earlier(size_t j, size_t first) const;
  /// ProjectionWeights::total, over all.
  long double whole_total(size_t dimensions, double factor) const;
};

/// The terms between those + signs that a kind, or a file, follows. Other ones belong to formulas.
std::vector<std::string_view> split_weight_sum(std::string_view text);

/// Whether the word before a term's first colon names weights for single projections.
bool names_single_weights(std::string_view kind);
/// From coordinates that count from 1, such as "1,2,5" or "{1 2 5}", and their weight.
SingleWeight parse_single_weight(std::string_view coordinates, std::string_view weight);

/// Terms as for parse_projection_weights, or `projection-dependent:1,2,5:0.3:1,3:0.1`. Records the setting `weights`.
WeightSum read_weight_sum(SettingsReader& settings, std::string_view text, size_t dimensions, size_t smoothness);

}  // namespace cbs
