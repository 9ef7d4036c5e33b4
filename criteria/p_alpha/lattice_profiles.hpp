// `p-alpha` under several profiles at once. A coordinate's value is the weighted geometric mean of the merits, over the
// profiles and sizes, to first order about their values before it. So every size counts, and all alike.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/p_alpha/settings.hpp"

namespace cbs {

/// Each profile is ALPHA:GAMMA, and may stop at some number of `points`.
std::unique_ptr<Criterion> read_lattice_profiles(const CriterionInput& input, std::string_view list);

}  // namespace cbs
