// The criterion `design`: `p-alpha` under profiles that know the number of dimensions, for columns that are any
// permutations.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_design_criterion(const CriterionInput& input);

}  // namespace cbs
