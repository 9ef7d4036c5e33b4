// The settings of `p-alpha` for a base-2 net. If it interlaces K components, then alpha is K, and the merit bounds the
// worst-case error itself, not its square. The bounds differ only in the delta and c of settings.hpp:
//
//   Dick, Kuo, Le Gia, Nuyens and Schwab (2014):  delta = 2^-K,        c = C 2^(K (K - 1) / 2),
//   Goda (2015), his first:                       delta = 2^(-3K / 2),  c = 2^(K (2K - 1) / 2).
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/p_alpha_settings.hpp"

namespace cbs {

PAlphaSettings read_digital_settings(const CriterionInput& input);

}  // namespace cbs
