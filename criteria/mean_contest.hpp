#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Assessor> mean_assessor(const Scope& scope, size_t dimensions);

}  // namespace cbs
