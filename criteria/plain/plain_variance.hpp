// The criterion `variance` as a sum over the points, in 106 bits, since its terms cancel down to n^-3.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/variance_settings.hpp"

namespace cbs {

Criterion::PlainValue plain_variance(const VarianceSettings& settings);

}  // namespace cbs
