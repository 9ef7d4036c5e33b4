// The criterion `variance`: the variance of a scrambled base-2 digital net on the integrands of some profiles,
//
//   V = (1/n) sum_u gamma_u sum_k (1 - R)^|u| R^|k| Gamma(u, k) = sum_u gamma_u (1/n) sum_i prod_{j in u} phi(x_ij),
//
// where Gamma is Owen's (1997) gain, and phi(x) = 1 - (2 - R) R^l if x has l leading zero digits. The second form
// holds because the points are a group. A coordinate's value is V of the coordinates up to it: see value_line.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

std::unique_ptr<Criterion> read_variance_criterion(const CriterionInput& input);

}  // namespace cbs
