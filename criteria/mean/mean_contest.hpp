// The search side of the criterion `mean`.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Evaluator> mean_evaluator(const Scope& scope, size_t dimensions, unsigned power);

}  // namespace cbs
