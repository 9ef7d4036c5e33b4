// What has been found out about each trial. This is all that `max` and `mean` differ in.
#pragma once

#include "criteria/counting/neighbourhood.hpp"

namespace cbs {

struct WindowedSettings {
  Scope scope;
  size_t dimensions;
  WindowedRule rule = WindowedRule::max;
  /// Of each value in a mean.
  unsigned power = 1;
};

/// The shapes of one |k|, at one size.
struct Level {
  size_t size_index;
  u64 points;
  size_t digits;
  u64 cells;

  double value_of(u64 pairs) const { return CbValue::approximate_at(cells, pairs, points); }
  /// In base 2.
  Level with_digits(size_t others) const { return {size_index, points, others, u64{1} << others}; }
};

class Standings {
 public:
  virtual ~Standings() = default;

  /// For every candidate, the open coordinate alone has at least this value.
  virtual void note_floor(size_t size_index, const CbValue& value) = 0;
  virtual size_t capacity() const { return ~size_t{0}; }
  /// Forgets earlier trials, and returns the bound with which the new ones start.
  virtual double enter(size_t trials) = 0;

  /// Only the shapes of a projection that reach this matter.
  virtual double bar(const Trial& trial, size_t size_index, size_t companion) const = 0;
  /// Some shape of the level has at least so many pairs.
  virtual void note_shape(Trial& trial, const Level& level, size_t companion, u64 pairs) = 0;
  /// The projection's value, or any lesser one if that is below the bar.
  virtual void note_count(Trial& trial, size_t size_index, size_t companion, CbValue value) = 0;

  /// As in Contest.
  virtual Rational score(const Trial& trial, bool is_finished) const = 0;
  virtual bool reaches(const Trial& trial, const Rational& value) const { return score(trial, false) >= value; }
};

std::unique_ptr<Standings> standings_for(const WindowedSettings& settings, std::span<const Projection> companions,
                                         std::span<const std::vector<Counter>> counters);

}  // namespace cbs
