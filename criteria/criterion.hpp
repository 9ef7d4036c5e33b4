// What a criterion offers to a search. It values candidates for one coordinate in stages, each of which can only
// raise a lower bound, and it leaves to its caller which candidate to take further.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "criteria/beam_shape.hpp"
#include "criteria/candidates.hpp"
#include "criteria/scope.hpp"
#include "support/machine/team.hpp"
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
    size_t slot;
  };
  std::optional<Multiples> multiples;
  /// How many there are, which decides whether preparations pay.
  size_t count = 1;
  /// Where given, they are the parts of a beam, each of which finds a matrix of its own.
  std::optional<BeamShape> beam = std::nullopt;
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

struct Trial {
  u64 candidate = 0;
  /// The value is at least this, give or take kDoubleSlack.
  double lower = 0;
  size_t stage = 0;
  /// The contest's own: a place within the stage, and an index for what it keeps about the trial.
  size_t position = 0;
  size_t slot = 0;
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
  /// Fewer candidates than this are not worth a call of enter.
  virtual size_t grain() const { return 1; }

  /// Those of the candidates that are worth entering, for a contest that can judge them without a list.
  virtual std::vector<u64> shortlist(const Candidates& candidates) { return candidates.list(); }
  /// Starts trials, at stage 0 with equal bounds, and forgets earlier ones. Candidates increase. One that surely loses
  /// to another may be left out.
  virtual std::vector<Trial> enter(std::span<const u64> candidates) = 0;
  /// Takes trials of one stage further. Threads may do so at once, for different trials.
  virtual void advance(std::span<Trial> trials, const Cutoffs& cutoffs) = 0;
  /// The exact value of a finished trial, and an exact lower bound for any other.
  virtual Rational score(const Trial& trial) const = 0;

  /// The direction numbers that a finished part of a beam has found.
  virtual std::vector<u64> found(const Trial& /*trial*/) const { return {}; }

  /// Whether the score is at least this. Ties are common, so a contest may know a quicker way.
  virtual bool reaches(const Trial& trial, const Rational& value) const { return score(trial) >= value; }

 protected:
  static std::vector<Trial> fresh_trials(std::span<const u64> candidates, double lower = 0);
};

/// A criterion at work on one point set. It keeps what it learnt of the settled coordinates between contests.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// The contest is valid until the next one opens.
  virtual std::unique_ptr<Contest> open(const OpenCoordinate& open) = 0;

  /// The criterion of coordinate j, given those before it.
  Rational value(const PointSet& points, size_t j, size_t threads = 1);
  /// The same before any rounding that keeps one step's ties, for totals that Criterion::rounded_total will round.
  virtual Rational unrounded_value(const PointSet& points, size_t j) { return value(points, j); }
};

class Criterion {
 public:
  /// How the values of the coordinates make the value of the whole set.
  enum class Total { largest, sum, last };

  /// The value at which a candidate has lost.
  struct Enough {
    Rational value;
    bool loses_ties;

    bool reached_by(const Rational& bound) const { return loses_ties ? bound >= value : bound > value; }
  };

  /// A criterion's value by its definition, sharing no kernel with the search: coordinate j among those below `end`.
  /// It may return early with any lower bound that reaches `enough`.
  using PlainValue =
      std::function<Rational(const PointSet&, size_t j, size_t end, const std::optional<Enough>& enough)>;

  virtual ~Criterion() = default;

  virtual Total total() const = 0;
  /// Whether the total of the first coordinates is a lower bound on that of all.
  virtual bool grows() const { return true; }
  virtual bool allows_revisits() const { return true; }
  /// The one family that it can search, if it cannot search all.
  virtual std::string_view only_family() const { return {}; }
  /// Whether it chooses a coordinate's whole matrix in one step, by a beam.
  virtual bool has_beam() const { return false; }
  /// Whether it counts points in cells. If not, it works from the parameters alone, and its values are rounded.
  bool counts_cells() const { return only_family().empty(); }
  /// By how much its values may differ from the plain ones, relatively.
  virtual double rounding() const { return 0; }
  /// So that totals which are equal in truth compare as equal.
  virtual Rational rounded_total(const Rational& total) const { return total; }
  /// Whether a value is a C_b(k), or a mean of them.
  virtual bool is_made_of_cb_values() const { return false; }
  /// The cells whose C_b values describe a point set beside this criterion. `asked` are the user's own settings.
  virtual Scope cells(const Settings& asked, const Sample& sample, size_t dimensions) const;
  /// For a search, and for the values of a finished set.
  virtual void require_feasible(size_t threads) const = 0;
  virtual void require_measurable(size_t threads) const { require_feasible(threads); }
  /// In any unit, for estimates of the time left: the work of a step with so many candidates, or paths of a beam.
  virtual double work(size_t /*j*/, size_t /*end*/, double candidates) const { return candidates; }
  /// The criterion must outlive what these return. Each serves one thread at a time.
  virtual std::unique_ptr<Evaluator> evaluator() const = 0;
  virtual PlainValue plain() const = 0;

  /// Whether the ranks of a search divide its points among them, rather than its candidates. Then all go through the
  /// same steps together, each with a team's evaluator, and need only their share of the memory.
  virtual bool divides_points() const { return false; }
  virtual std::unique_ptr<Evaluator> team_evaluator(const Team& /*team*/) const { return evaluator(); }
  virtual void require_divisible(size_t /*ranks*/) const {}

  /// The values of a finished set, where there is a better way to them than one coordinate after another. If `plainly`,
  /// only a way that shares no kernel with the search.
  virtual std::optional<std::vector<Rational>> values_at_once(const PointSet& /*points*/, bool /*plainly*/,
                                                              size_t /*threads*/) const {
    return std::nullopt;
  }

  /// Where each coordinate's value builds on the one before, more threads would only repeat each other's work.
  size_t threads_for_values(size_t threads) const { return total() == Total::last ? 1 : threads; }
  Rational accumulate(const Rational& so_far, const Rational& next) const;
};

/// What every criterion is given, beside its own settings.
struct CriterionInput {
  SettingsReader& settings;
  const Sample& sample;
  size_t dimensions;
};

/// The criterion that the settings name.
std::unique_ptr<Criterion> read_criterion(const CriterionInput& input, std::string_view fallback = "max");

}  // namespace cbs
