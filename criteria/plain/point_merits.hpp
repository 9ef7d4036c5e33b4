// The merit of `p-alpha` from the points themselves, under any weights: that of any base-2 net, or of a lattice.
#pragma once

#include "criteria/plain/plain_p_alpha.hpp"
#include "support/machine/meter.hpp"

namespace cbs {

/// It holds all the points, so that many candidates for one coordinate cost little.
PlainMerits held_point_merits(const PAlphaSettings& settings);

/// As streamed_merits, a run of points at a time.
std::vector<std::vector<Rational>> streamed_point_merits(const PAlphaSettings& settings, const PointSet& points,
                                                         size_t threads, Meter& meter);

}  // namespace cbs
