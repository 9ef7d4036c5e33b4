// Base-2 matrices with no header, one in each line, as people copy them from programs.
#pragma once

#include "results/read/readers.hpp"

namespace cbs {

Source read_bare_matrices(const Document& document, const ReadOptions& options);

}  // namespace cbs
