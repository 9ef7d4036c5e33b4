// How the variance of a function of one coordinate is spread over the Haar levels.
#pragma once

namespace cbs {

/// Level k has the share (1 - R) R^k. R = 1/4 is a smooth function, and R = 1/2 one with a jump.
struct Levels {
  /// R.
  double decay = 0.25;
  /// A function that is symmetric about 1/2 lacks level 0, so its shares add up to R.
  bool symmetric = false;

  double at_level_0() const { return symmetric ? 0 : 1 - decay; }
  bool operator==(const Levels&) const = default;
};

}  // namespace cbs
