// The criteria `max` and `mean` of Dong (2022), section 3.2.2. A projection's value is its largest C_b(k), and a
// coordinate's is the largest, or the mean, of the values of the projections that end in it.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_max_criterion(const CriterionInput& input);
std::unique_ptr<Criterion> read_mean_criterion(const CriterionInput& input);

}  // namespace cbs
