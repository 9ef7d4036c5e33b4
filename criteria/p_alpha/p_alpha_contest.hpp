// The search side of the criterion `p-alpha`.
#pragma once

#include "criteria/p_alpha/p_alpha.hpp"

namespace cbs {

std::unique_ptr<Evaluator> p_alpha_evaluator(const PAlphaSettings& settings);

/// About the memory that an evaluator takes.
double p_alpha_bytes(const PAlphaSettings& settings);

}  // namespace cbs
