// How wide a beam search is.
#pragma once

#include "support/numbers/integers.hpp"

namespace cbs {

struct BeamShape {
  /// The paths kept, in all parts together. Past 2^10 points it halves with each column, so that all cost alike.
  size_t width = 1;
  size_t parts = 1;
};

}  // namespace cbs
