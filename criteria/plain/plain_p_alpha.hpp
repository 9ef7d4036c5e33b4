// The criterion `p-alpha` straight from its definition.
#pragma once

#include "criteria/p_alpha/p_alpha.hpp"

namespace cbs {

/// P_alpha by its definition, point by point in 256 bits.
Criterion::PlainValue plain_p_alpha(const PAlphaSettings& settings);

}  // namespace cbs
