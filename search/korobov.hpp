// The search for a Korobov lattice, which has one step.
#pragma once

#include "search/plan.hpp"

namespace cbs {

/// The contest for the a of the generators 1, a, a^2, ... (Korobov 1960). A candidate's value is the criterion's total
/// over all coordinates: their largest for `max`, the last for `p-alpha`, and otherwise their sum.
std::unique_ptr<Contest> korobov_contest(const Plan& plan, const Step& step, size_t threads);

}  // namespace cbs
