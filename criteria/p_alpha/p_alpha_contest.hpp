// The search side of the criterion `p-alpha`.
#pragma once

#include "criteria/p_alpha/p_alpha.hpp"

namespace cbs {

std::unique_ptr<Evaluator> p_alpha_evaluator(const PAlphaSettings& settings, const Team& team);

/// About the memory that an evaluator takes on each of so many ranks, at its peak.
double p_alpha_bytes(const PAlphaSettings& settings, size_t ranks);

}  // namespace cbs
