// The criterion `max`: the largest C_b(k) of the projections that end in a coordinate.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_max_criterion(const CriterionInput& input);

}  // namespace cbs
