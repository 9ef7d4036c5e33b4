// The search under the criterion `p-alpha`. Nuyens and Cools (2006).
#pragma once

#include "criteria/methods/transforming.hpp"
#include "criteria/profiles/p_alpha_settings.hpp"

namespace cbs {

std::unique_ptr<Transformer> fast_cbc(const PAlphaSettings& settings, const Team& team);

/// About the memory that it takes on each of so many ranks, at its peak.
double p_alpha_bytes(const PAlphaSettings& settings, size_t ranks);

}  // namespace cbs
