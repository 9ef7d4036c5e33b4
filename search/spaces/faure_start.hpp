// A start for the first two diagonal entries, f_j and d_j, of triangular Faure matrices.
//
// Points that are neighbours in coordinate i differ in the first digit of coordinate j by r = f_j (j - i) / d_i mod b.
// They line up when m(r), the least x |r x mod b|, is small, which gives a C_b value of about b / (8.5 m). Each
// coordinate has two entries against 2 (b - 1) such ratios, too few for choices made one at a time to avoid the bad
// ones. But if multiplying j + 1 by an element of a subgroup multiplies f and d by fixed powers of it, the ratios
// repeat, and the few entries left can be searched well.
#pragma once

#include <array>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

/// {f_j, d_j} for each coordinate of a prime base. It depends on the base alone, and past base 1000 is all ones.
std::vector<std::array<u64, 2>> leading_diagonals(u32 base);

}  // namespace cbs
