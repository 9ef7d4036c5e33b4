// What `points` prints.
#pragma once

#include "integration/scale.hpp"
#include "results/write/output.hpp"
#include "sequences/draw.hpp"

namespace cbs {

/// In blocks, so that memory does not grow with the number of points. CSV has the shortest decimals that read back
/// exactly.
void write_points(const Draw& draw, const Scale& scale, bool as_npy, size_t threads, Output& output);

}  // namespace cbs
