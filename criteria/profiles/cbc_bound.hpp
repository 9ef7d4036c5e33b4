// The bound that a CBC lattice meets (Cools, Kuo and Nuyens 2006), by which merits at several sizes are compared:
//
//   min over 1/alpha < l <= 1 of (sizes * sum_u gamma_u^l (2 zeta(alpha l))^|u| / phi(n))^(1/l).
//
// It decides between candidates, so it uses no function of libm.
#pragma once

#include "criteria/profiles/p_alpha_settings.hpp"

namespace cbs {

/// One over the bound at each size, for the first `dimensions` coordinates.
std::vector<double> reciprocal_cbc_bounds(const PAlphaSettings& settings, size_t dimensions);

/// What multiplies the merit at each size, for the first `dimensions` coordinates. If normalized, it is one over the
/// bound that a CBC lattice meets at that size.
std::vector<Rational> size_factors(const PAlphaSettings& settings, size_t dimensions);

}  // namespace cbs
