// The criterion `p-alpha`, whose merit is defined in settings.hpp.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_p_alpha_criterion(const CriterionInput& input);

}  // namespace cbs
