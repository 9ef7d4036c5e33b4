// Questions about a whole point set, after Dong (2022), sections 2.4.1 and 3.1. Each is asked within a scope of one
// size.
#pragma once

#include <optional>

#include "criteria/measures/projections.hpp"

namespace cbs {

/// A k with C_b(k) > 1, in a projection of the lowest order that has one: the set is c.q.e. if there is none.
/// A coordinate with a repeated value has one at some depth, so at unlimited depth that counts too.
std::optional<Finding> find_dependence(const PointSet& points, const Scope& scope, size_t threads);

/// The smallest t for which the points are a (t, m, s)-net. Refuses an n that is no power of the base.
size_t t_value(const PointSet& points, const Scope& scope, size_t threads);

/// The smallest prime base in which the set is c.q.e., so that scrambling there repairs it. None if values repeat.
std::optional<u32> repairing_base(const PointSet& points, const Scope& scope, size_t threads);

struct Repeats {
  /// Points that equal an earlier one, and the first such pair.
  u64 points = 0;
  u64 first = 0;
  u64 second = 0;
  /// The first coordinate that takes a value twice.
  std::optional<size_t> coordinate;
};
Repeats find_repeats(const PointSet& points, const Sample& sample);

}  // namespace cbs
