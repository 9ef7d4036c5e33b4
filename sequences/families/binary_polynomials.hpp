// Polynomials over GF(2), as binary numbers: x^3 + x + 1 is 11.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

constexpr size_t degree_of(u64 polynomial) { return floor_log(2, polynomial); }

/// Of polynomials whose degrees are below the modulus's, which is at most 62.
u64 multiply_modulo(u64 a, u64 b, u64 modulus);
u64 power_modulo(u64 base, u64 exponent, u64 modulus);

/// A factor of the least degree, if there is one but 1 and the polynomial itself. For degrees up to 32.
std::optional<u64> proper_factor(u64 polynomial);
/// The first polynomial whose powers are all the non-zero residues of an irreducible modulus.
u64 field_generator(u64 modulus);

/// As "x^3 + x + 1".
std::string polynomial_text(u64 polynomial);

/// In increasing order: x, x + 1, x^2 + x + 1, ...
std::vector<u64> irreducible_polynomials(size_t count);

/// The first primitive polynomials of this degree or more, in increasing order. Degrees go up to 32.
std::vector<u64> primitive_polynomials(size_t least_degree, size_t count);

}  // namespace cbs
