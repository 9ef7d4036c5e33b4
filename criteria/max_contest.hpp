#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

/// With `inherit`, a value is raised to that of any one or two settled coordinates inside the window.
std::unique_ptr<Assessor> max_assessor(const Scope& scope, size_t dimensions, bool inherit);

}  // namespace cbs
