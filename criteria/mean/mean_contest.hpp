// The search side of the criterion `mean`.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Racer> mean_racer(const Scope& scope, size_t dimensions, unsigned power);

}  // namespace cbs
