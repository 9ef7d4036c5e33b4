// Files of digital nets: LDData's, Joe and Kuo's, LatNet Builder's and the Magic Point Shop's.
#pragma once

#include "results/read/document.hpp"
#include "sequences/source.hpp"

namespace cbs {

/// LDData's files begin with the base. LatNet Builder's are in base 2, and may be interlaced.
enum class NetDialect { lddata, latnet };

Source read_net_file(const Document& document, NetDialect dialect);
Source read_polynomial_lattice_file(const Document& document, NetDialect dialect);

/// Rows of dimension, degree, polynomial and direction numbers, after `skipped` lines and any counts.
Source read_joe_kuo_file(const Document& document, size_t skipped);
/// Direction numbers alone, for the primitive polynomials in their order.
Source read_direction_number_file(const Document& document, NetDialect dialect);

/// One base-2 matrix per line, each column with its first digit in the lowest bit.
Source read_bare_matrices(const Document& document);

}  // namespace cbs
