// P_alpha of a finished lattice by its definition, a run of points at a time, so that memory does not grow with n.
#pragma once

#include "criteria/profiles/p_alpha_settings.hpp"
#include "support/machine/meter.hpp"

namespace cbs {

/// A lattice under one kind of weights has a quicker way, in 106 bits only, and so streams only if those serve. A merit
/// can be as small as n^-alpha, and an order weight as large as l!.
bool can_stream(const PAlphaSettings& settings);

/// In points times coordinates.
double stream_work(const PAlphaSettings& settings);

/// By coordinate and size: the merit of the coordinates up to it. It does not depend on the number of threads.
std::vector<std::vector<Rational>> streamed_merits(const PAlphaSettings& settings, const PointSet& lattice,
                                                   size_t threads, Meter& meter);

}  // namespace cbs
