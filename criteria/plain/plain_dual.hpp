// The light dual vectors of a net, counted from the ranks of its rows and never listed.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/light_model.hpp"

namespace cbs {

Criterion::PlainValue plain_dual(const DualSettings& settings);

}  // namespace cbs
