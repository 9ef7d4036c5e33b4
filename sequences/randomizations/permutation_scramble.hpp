// Scrambles that permute each digit, in any base. The permutations are hashed from the key, so none is stored.
#pragma once

#include "sequences/point_set.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

/// A digit's permutation depends on all the digits before it. Owen (1995).
CoordinatePtr nested_scramble(const CoordinatePtr& source, u32 base, RandomKey key);

/// One permutation per place.
CoordinatePtr digit_permutation_scramble(const CoordinatePtr& source, u32 base, RandomKey key);

}  // namespace cbs
