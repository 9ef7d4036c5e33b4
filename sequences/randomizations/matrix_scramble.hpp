// Affine scrambles: the digits become L x + shift (mod b), for a random lower-triangular L and a uniform shift.
#pragma once

#include "sequences/point_set.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

/// L is the identity; in any base.
CoordinatePtr digital_shift(const CoordinatePtr& source, u32 base, RandomKey key);
/// Every entry is drawn. Matousek (1998).
CoordinatePtr linear_scramble(const CoordinatePtr& source, u32 base, RandomKey key);
/// As linear, in each component of an interlaced net apart, which keeps its order of convergence. Dick (2011).
CoordinatePtr interlaced_linear_scramble(const CoordinatePtr& source, u32 base, RandomKey key);
/// As linear, but with ones on the diagonal, which keeps the factors of a table.
CoordinatePtr unit_linear_scramble(const CoordinatePtr& source, u32 base, RandomKey key);
/// L is constant along diagonals. Tezuka and Faure (2003).
CoordinatePtr i_binomial_scramble(const CoordinatePtr& source, u32 base, RandomKey key);
/// L is constant down columns, and nowhere zero there. Owen (2003).
CoordinatePtr striped_scramble(const CoordinatePtr& source, u32 base, RandomKey key);

}  // namespace cbs
