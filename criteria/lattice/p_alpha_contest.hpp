#pragma once

#include "criteria/p_alpha.hpp"

namespace cbs {

std::unique_ptr<Assessor> p_alpha_assessor(const PAlphaSettings& settings);

/// About the memory that an assessor takes.
double p_alpha_bytes(const PAlphaSettings& settings);

}  // namespace cbs
