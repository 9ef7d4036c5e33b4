// The source `design`, which is searched when its points are asked for.
#pragma once

#include "sequences/source.hpp"

namespace cbs {

/// With 0 threads it takes the usual number. The latest designs are remembered, so replicates search once.
Source design_source(size_t threads);

/// That of a table, which may list fewer columns than it has.
Source design_source(const Construction& listed, size_t dimensions);

}  // namespace cbs
