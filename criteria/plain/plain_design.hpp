// The criterion `design` by its definition, as a sum over all pairs of points.
#pragma once

#include "criteria/profiles/lattice_profile.hpp"

namespace cbs {

/// The profiles must outlive it.
Criterion::PlainValue plain_design(std::span<const LatticeProfile> profiles);

}  // namespace cbs
