// The search by its definition: one candidate after another, on the plain criteria.
#pragma once

#include "search/plan.hpp"

namespace cbs {

/// Not for a beam. `hint` may hold the expected result. Its coefficients are tried first, which saves time and changes
/// nothing.
Construction plain_search(const Plan& plan, const Construction* hint, size_t threads);

}  // namespace cbs
