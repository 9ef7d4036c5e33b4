// Files of digital nets: LDData's, Joe and Kuo's, LatNet Builder's and the Magic Point Shop's.
#pragma once

#include "results/read/document.hpp"
#include "sequences/digital.hpp"
#include "sequences/source.hpp"

namespace cbs {

/// LDData's files begin with the base. LatNet Builder's are in base 2, and may be interlaced.
enum class NetDialect { lddata, latnet };

Source read_net_file(const Document& document, NetDialect dialect);
Source read_polynomial_lattice_file(const Document& document, NetDialect dialect);

/// Rows of dimension, degree, polynomial and direction numbers, after `skipped` lines and any counts. Unless they are
/// `numbered`, the dimension is left out.
Source read_joe_kuo_file(const Document& document, size_t skipped, bool numbered = true);
/// Rows of a whole polynomial and its direction numbers, from the second coordinate on.
Source read_polynomial_rows(const Document& document, size_t skipped);
/// Direction numbers alone, for the primitive polynomials in their order.
Source read_direction_number_file(const Document& document, NetDialect dialect);

/// The files of SSJ's DigitalNetFromFile and DigitalNetBase2FromFile, which five numbers in their header tell apart.
std::optional<Source> read_ssj_file(const Document& document);

/// Each `interlacing` matrices make one coordinate.
Source net_source(const std::vector<GeneratingMatrix>& parts, size_t interlacing = 1);

}  // namespace cbs
