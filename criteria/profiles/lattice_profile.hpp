// A coordinate's value under several profiles is the weighted geometric mean of the merits, over the profiles and
// sizes, to first order about their values before it. So every size counts, and all alike.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/p_alpha_settings.hpp"

namespace cbs {

struct LatticeProfile {
  PAlphaSettings settings;
  double share;
  /// No more than coordinate j adds to the merit at a size. The first order is taken about that.
  std::function<double(size_t j, u64 size)> least;
  /// It is added to every merit, so that those which are far smaller need no more precision.
  double negligible = 0;

  bool reaches(size_t j) const { return j < settings.product.size(); }
};

/// By profile and size.
using Merits = std::vector<std::vector<Rational>>;

/// What multiplies each merit in coordinate j's value, given the merits before it.
Merits merit_factors(std::span<const LatticeProfile> profiles, size_t j, const Merits& before);
/// That value.
Rational profiles_value(std::span<const LatticeProfile> profiles, const Merits& factors, const Merits& merits);

/// Each profile is ALPHA:GAMMA or KERNEL=C:GAMMA, and may stop at some number of `points`.
std::vector<LatticeProfile> read_lattice_profiles(const CriterionInput& input, std::string_view list);

}  // namespace cbs
