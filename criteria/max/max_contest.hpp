// The search side of the criterion `max`.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

/// With `inherit`, a value is raised to that of any one or two settled coordinates inside the window.
std::unique_ptr<Racer> max_racer(const Scope& scope, size_t dimensions, bool inherit);

}  // namespace cbs
