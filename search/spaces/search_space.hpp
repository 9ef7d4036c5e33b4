// The search space of a family says which values a coefficient may take. Coefficient 0 of a coordinate is its factor or
// generator.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "criteria/criterion.hpp"
#include "sequences/families/construction.hpp"
#include "sequences/families/scramble.hpp"

namespace cbs {

/// One choice of the search.
struct Step {
  enum class Kind {
    /// Chooses one coefficient, given the coordinates before it.
    first,
    /// Chooses it again, given all the others.
    revisit,
    /// Chooses the a of the generators 1, a, a^2, ...
    korobov,
    /// Chooses the coefficients from `slot` to the end of a stage. The candidates are the parts of a beam.
    beam,
    /// Has nothing to choose: it values a settled coordinate for the table.
    appraise,
  };

  Kind kind = Kind::first;
  size_t j = 0;
  size_t slot = 0;
  size_t pass = 0;

  bool chooses_again() const { return pass > 0 && kind != Kind::appraise; }
  bool operator==(const Step&) const = default;
};

class SearchSpace {
 public:
  struct Traits {
    /// Coefficients per coordinate.
    size_t slots = 1;
    /// The slots before this one are not searched, nor are the coordinates before that one.
    size_t first_slot = 0;
    size_t first_coordinate = 0;
    /// Whether a coordinate's digits are those of factor 1 times a Toeplitz matrix of its coefficients.
    bool has_multiples = true;
    /// Whether a pass chooses one slot in all coordinates before the next slot. Then the initial construction stands
    /// for the first pass.
    bool goes_slot_by_slot = false;
    std::string_view default_criterion = "max";
    /// As in a Sample.
    u32 net_base = 0;
    /// Whether the powers of one multiplier make a Korobov lattice.
    bool has_powers = false;
    size_t usual_passes = 1;
    /// Whether the winner of a first pass has the score that the table lists.
    bool scores_are_values = true;
    /// Later coordinates are neither searched nor listed.
    size_t last_coordinate = kMostDimensions;
    /// Whether a winner may bring further coefficients with it, which it has found by exchanges.
    bool has_exchanges = false;
    /// Whether some winners are chosen in doubles, so that the plain path cannot repeat their ties.
    bool has_own_arithmetic = false;
  };

  explicit SearchSpace(Traits own) : traits(own) {}
  virtual ~SearchSpace() = default;

  /// A construction of this family, with no coordinates yet.
  virtual Construction blank() const = 0;
  /// The kept rows, made to fit, and then what stands in each coordinate until it is searched.
  virtual Construction initial(size_t dimensions, std::vector<Coefficients> kept) const;
  /// Increasing. Coordinates below `end`, other than the step's own, are settled.
  virtual Candidates candidates(const Construction& so_far, const Step& step, size_t end) const = 0;
  /// About how many that will be, without listing them.
  virtual double candidate_count(const Step& step) const { return static_cast<double>(blank().base(step.j)); }
  /// How much more work than usual its candidates take, for estimates of the time left.
  virtual double relative_work(const Step& /*step*/) const { return 1; }
  /// Where it has powers.
  virtual u64 power_of(u64 /*multiplier*/, size_t /*exponent*/) const { return 1; }
  virtual std::optional<std::string> warning() const { return std::nullopt; }

  const Traits traits;
};

struct SpaceInput {
  SettingsReader& settings;
  const Sample& sample;
  size_t dimensions;
  NetOpener open_net;
};

std::unique_ptr<SearchSpace> read_halton_space(const SpaceInput& input);
std::unique_ptr<SearchSpace> read_faure_space(const SpaceInput& input);
std::unique_ptr<SearchSpace> read_lattice_space(const SpaceInput& input);
std::unique_ptr<SearchSpace> read_sobol_space(const SpaceInput& input);
std::unique_ptr<SearchSpace> read_polynomial_space(const SpaceInput& input);
std::unique_ptr<SearchSpace> read_scramble_space(const SpaceInput& input);
std::unique_ptr<SearchSpace> read_design_space(const SpaceInput& input);

/// Whether a lattice may take a generator again. It is recorded only if so, as older tables do not have it.
bool read_repeats(SettingsReader& settings);

/// first, ..., end - 1.
std::vector<u64> candidates_between(u64 first, u64 end);

}  // namespace cbs
