// What `points` prints.
#pragma once

#include "results/write/output.hpp"
#include "sequences/draw.hpp"

namespace cbs {

/// In blocks, so that memory does not grow with the number of points. CSV has the shortest decimals that read back
/// exactly.
void write_points(const Draw& draw, bool as_npy, Output& output);

}  // namespace cbs
