// `p-alpha` under several profiles at once.
#pragma once

#include "criteria/profiles/lattice_profile.hpp"

namespace cbs {

/// The first profile has every size.
std::unique_ptr<Criterion> profiles_criterion(std::vector<LatticeProfile> profiles);

}  // namespace cbs
