// The criterion `mean`: the mean of the largest C_b(k) of the projections that end in a coordinate.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_mean_criterion(const CriterionInput& input);

}  // namespace cbs
