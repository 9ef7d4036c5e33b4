// Digit interlacing in base 2: a coordinate takes a digit from each of K components in turn. On integrands with K
// derivatives, the error of such a net falls like n^-K. Dick (2008).
#pragma once

#include <span>

#include "sequences/digital.hpp"

namespace cbs {

/// The first 64 digits are kept.
GeneratingMatrix interlaced(std::span<const GeneratingMatrix> components);

/// As many digits of each as the matrix has kept, without the shift.
std::vector<GeneratingMatrix> deinterlaced(const GeneratingMatrix& matrix);

/// That of the first coordinate, or 1 if it has no matrix.
size_t interlacing_of(const PointSet& points);

}  // namespace cbs
