// Pairs of coordinates that, at some number of points, are worse together than independent points would be.
#pragma once

#include <optional>
#include <string>

#include "sequences/source.hpp"

namespace cbs {

/// For the lattice of so many points, which divides its modulus.
std::optional<std::string> repeated_column_warning(const Source& source, const Construction& lattice, u64 points);

/// For the first points of a base-2 net. Two coordinates with the same first digit fill only two quadrants.
std::optional<std::string> empty_quadrant_warning(const Source& source, const PointSet& net, u64 points);

}  // namespace cbs
