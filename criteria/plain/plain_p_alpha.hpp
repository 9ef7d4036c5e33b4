// The criterion `p-alpha` straight from its definition.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/p_alpha_settings.hpp"

namespace cbs {

/// The merits at each size of the coordinates before j, and with j.
using PlainMerits = std::function<std::pair<std::vector<Rational>, std::vector<Rational>>(const PointSet&, size_t j)>;

/// Point by point in 256 bits.
PlainMerits plain_merits(const PAlphaSettings& settings);
Criterion::PlainValue plain_p_alpha(const PAlphaSettings& settings);

/// The same worst-case error for the first n points of a larger lattice in natural order. They are no lattice, but the
/// difference of two of them is point d of the whole one, n - |d| times.
Criterion::PlainValue partial_p_alpha(const PAlphaSettings& settings, u64 whole_size);

}  // namespace cbs
