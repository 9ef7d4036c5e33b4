// The columns that keep the least weight of light vectors. Digit b of a column is the last that the vectors of level b
// + 1 depend on, so a beam goes down the digits.
#pragma once

#include "criteria/dual/light_vectors.hpp"

namespace cbs {

/// Up to `width` of them, the best first. The digits that no vector decides are those of `scattered`, which also breaks
/// ties.
std::vector<u32> best_columns(std::span<const LightVector> vectors, const LightModel& model, size_t digits,
                              u32 scattered, size_t width);

}  // namespace cbs
