// Polynomials over GF(2), as binary numbers: x^3 + x + 1 is 11.
#pragma once

#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

constexpr size_t degree_of(u64 polynomial) { return floor_log(2, polynomial); }

/// In increasing order: x, x + 1, x^2 + x + 1, ...
std::vector<u64> irreducible_polynomials(size_t count);

/// The first primitive polynomials of this degree or more, in increasing order. Degrees go up to 32.
std::vector<u64> primitive_polynomials(size_t least_degree, size_t count);

}  // namespace cbs
