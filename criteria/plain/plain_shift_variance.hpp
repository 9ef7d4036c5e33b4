// The criterion `shift-variance` point by point and digit by digit, in 106 bits.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/shift_settings.hpp"

namespace cbs {

Criterion::PlainValue plain_shift_variance(const ShiftSettings& settings);

}  // namespace cbs
