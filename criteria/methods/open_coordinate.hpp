// What every method of search has in common: the question of one step, its answer, and the value of a coordinate.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "sequences/point_set.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// The coordinates to choose among, each named by a number.
struct Alternatives {
  std::function<CoordinatePtr(u64 candidate)> coordinate;

  /// Where given, they are the Toeplitz multiples of `unit` in which the candidate stands at `slot` (see DigitProduct).
  struct Multiples {
    CoordinatePtr unit;
    u64 base;
    std::vector<u64> coefficients;
  };
  std::optional<Multiples> multiples;
  /// How many there are, which decides whether preparations pay.
  size_t count = 1;
  /// Which of the coordinate's coefficients a candidate is.
  size_t slot = 0;
};

/// Coordinate j of `points` is open; those below `end` are its neighbours. A first pass has end = j + 1.
struct OpenCoordinate {
  const PointSet& points;
  size_t j = 0;
  size_t end = 0;
  Alternatives alternatives;
  /// For the preparations.
  size_t threads = 1;
};

struct Choice {
  u64 candidate = 0;
  Rational score;
  /// In a beam step, or by exchanges, the coefficients that the candidate found.
  std::vector<u64> found = {};

  /// The tie rule: the smaller score, and among equals the smaller candidate.
  bool beats(const Choice& other) const {
    return score != other.score ? score < other.score : candidate < other.candidate;
  }
  bool operator==(const Choice&) const = default;
};

/// A lower bound in doubles that is above this has surely lost to the value.
inline double losing_bound(double value) { return value * (1 + kDoubleSlack) + std::numeric_limits<double>::min(); }

/// A criterion at work on one point set, for one thread at a time. It keeps what it has learnt of the settled
/// coordinates from one call to the next.
class Valuer {
 public:
  virtual ~Valuer() = default;

  /// The criterion of coordinate j, given those before it.
  virtual Rational value(const PointSet& points, size_t j, size_t threads) = 0;
  /// The same before any rounding that keeps one step's ties, for totals that Criterion::rounded_total will round.
  virtual Rational unrounded_value(const PointSet& points, size_t j) { return value(points, j, 1); }
};

}  // namespace cbs
