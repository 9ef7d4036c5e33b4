// Generalized Halton sequences: coordinate j is the radical inverse in the j-th prime, with its digits permuted.
#pragma once

#include <vector>

#include "sequences/families/family.hpp"
#include "sequences/point_set.hpp"

namespace cbs {

const Family& halton_family();

/// Digits `factor * a mod base`. Factor 1 is the van der Corput sequence.
CoordinatePtr halton_coordinate(u32 base, u32 factor);

/// Digits `permutation[a]`, in the base `permutation.size()`. The index's leading zeros are permuted too, so that a
/// point does not depend on how many others are asked for.
CoordinatePtr permuted_halton_coordinate(std::vector<u32> permutation);

/// The permutation of Faure (1992).
std::vector<u32> faure92_permutation(u32 base);
/// The same with (base + 1) / 2 added to every entry. Dong (2022), section 3.2.3.
std::vector<u32> offset_permutation(u32 base);

}  // namespace cbs
