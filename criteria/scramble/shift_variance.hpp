// The criterion `shift-variance`: the variance of a base-2 digital net under a digital shift alone,
//
//   V = (1/n) sum_i prod_j (1 + gamma_j phi(x_ij)) - 1,
//
// for each profile and size. Unlike a variance under scrambling it depends on every digit, so it can choose a scramble.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/scramble/products.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_shift_variance_criterion(const CriterionInput& input);

/// Of a whole net. A profile's stop growing at its own last dimension.
ShiftVariances shift_variances(const ShiftSettings& settings, const PointSet& points, size_t threads);

}  // namespace cbs
