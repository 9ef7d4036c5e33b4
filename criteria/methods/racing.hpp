// Searching by a race of lower bounds. A criterion values candidates in stages, each of which can only raise a bound,
// and leaves to its caller which candidate to take further.
#pragma once

#include <limits>
#include <span>

#include "criteria/methods/open_coordinate.hpp"

namespace cbs {

struct Trial {
  u64 candidate = 0;
  /// The value is at least this, give or take kDoubleSlack.
  double lower = 0;
  size_t stage = 0;
  /// The contest's own: a place within the stage, and an index for what it keeps about the trial.
  size_t position = 0;
  size_t record = 0;
};

/// When a trial may be left unfinished.
struct Cutoffs {
  /// Above this another trial is more promising.
  double pause = std::numeric_limits<double>::infinity();
  /// Above this it has lost.
  double lost = std::numeric_limits<double>::infinity();
};

class Contest {
 public:
  virtual ~Contest() = default;

  /// A trial whose stage equals this is finished.
  virtual size_t stages() const = 0;
  /// How many trials a stage takes at little more than the cost of one.
  virtual size_t batch(size_t /*stage*/) const { return 1; }
  /// Whether a stage is long, and mostly ends with a winner. Then only the leader enters it, and has all the threads.
  /// The stage of a finished trial stands for its score.
  virtual bool takes_all_threads(size_t /*stage*/) const { return false; }
  /// Fewer candidates than this are not worth a call of enter.
  virtual size_t grain() const { return 1; }
  /// More than this would take too much memory.
  virtual size_t capacity() const { return ~size_t{0}; }

  /// Starts trials, at stage 0 with equal bounds, and forgets earlier ones. Candidates increase.
  virtual std::vector<Trial> enter(std::span<const u64> candidates) = 0;
  /// Takes trials of one stage further. Threads may do so at once, for different trials.
  virtual void advance(std::span<Trial> trials, const Cutoffs& cutoffs) = 0;
  /// The exact value of a finished trial, and an exact lower bound for any other.
  virtual Rational score(const Trial& trial) const = 0;

  /// Whether the score is at least this. Ties are common, so a contest may know a quicker way.
  virtual bool reaches(const Trial& trial, const Rational& value) const { return score(trial) >= value; }

 protected:
  static std::vector<Trial> fresh_trials(std::span<const u64> candidates, double lower = 0);
};

class Racer : public Valuer {
 public:
  /// The contest is valid until the next one opens.
  virtual std::unique_ptr<Contest> open(const OpenCoordinate& open) = 0;
  /// By a contest of one.
  Rational value(const PointSet& points, size_t j, size_t threads) final;
};

class Racing {
 public:
  virtual ~Racing() = default;

  /// Refuses what would take ages or not fit in memory.
  virtual void require_feasible(size_t threads) const = 0;
  virtual std::unique_ptr<Racer> racer() const = 0;
};

}  // namespace cbs
