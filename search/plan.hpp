// A search is a fixed list of steps. The winners of the steps so far determine everything else, so they are all that
// a checkpoint or another rank needs.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "search/beam_schedule.hpp"
#include "search/spaces/search_space.hpp"

namespace cbs {

/// The coordinates chosen so far, with their latest values.
struct Outcome {
  Construction construction;
  std::vector<double> values;
};

/// `kept` counts the first coordinates that came from elsewhere. `kept-rows` lists them, and any that the same search
/// found before, so that checkpoints and ranks need no file. A table has the rows themselves instead.
inline constexpr std::string_view kKeptCount = "kept";
inline constexpr std::string_view kKeptRows = "kept-rows";
/// A table that is lengthened has its coordinates up to `begun` chosen already for `begun-points` points. Those that
/// are not kept whole stand in `kept-rows` with the polynomial 0.
inline constexpr std::string_view kBegunCount = "begun";
inline constexpr std::string_view kBegunPoints = "begun-points";

inline bool describes_kept_rows(std::string_view key) {
  return key == kKeptCount || key == kKeptRows || key == kBegunCount || key == kBegunPoints;
}
std::string kept_rows_text(std::span<const Coefficients> rows);

class Plan {
 public:
  /// Checks the settings, quickly; `family`, `dimensions` and `points` are required unless a preset gives them.
  /// Nets are opened by the caller's function, since the published ones lie in a later layer.
  Plan(const Settings& given, NetOpener open_net);

  /// In canonical form, with every default written out.
  const Settings& settings() const { return settings_; }
  size_t dimensions() const { return dimensions_; }
  const Sample& sample() const { return sample_; }
  const SearchSpace& space() const { return *space_; }
  const Criterion& criterion() const { return *criterion_; }
  const std::vector<Step>& steps() const { return steps_; }

  bool is_korobov() const { return steps_.front().kind == Step::Kind::korobov; }
  /// The criterion's method, or null if it is of another kind.
  template <class Kind>
  const Kind* method() const {
    const Method own = criterion_->method();
    return std::holds_alternative<const Kind*>(own) ? std::get<const Kind*>(own) : nullptr;
  }
  /// Whether the ranks go through it together, each with a share of the points. Otherwise they share the candidates.
  bool divides_points() const;
  /// Refuses what would take ages or not fit in a rank's memory.
  void require_feasible(size_t threads, size_t ranks = 1) const;
  /// Remarks on settings that are legal, but probably a mistake.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// For a beam step.
  BeamShape beam_at(const Step& step) const { return beam_of(step).at(step.j); }

  /// The coordinates below this are the step's neighbours.
  size_t end_of(const Step& step) const { return step.chooses_again() ? dimensions_ : step.j + 1; }
  /// Increasing, and never empty.
  Candidates candidates(const Construction& so_far, const Step& step) const;
  /// About how many there will be.
  double candidate_count(const Step& step) const;
  /// The coordinates that so many candidates make. They refer to the construction.
  Alternatives alternatives(const Construction& so_far, const Step& step, size_t candidates) const;
  /// In the criterion's unit.
  double work(const Step& step) const;

  /// The kept coordinates, and what stands in the others until they are searched.
  Construction initial() const;
  void apply(const Step& step, const Choice& choice, Construction& construction) const;
  Outcome outcome(std::span<const Choice> winners) const;

  /// The one-pass search of the dimensions that these winners have finished: its settings, and its number of steps.
  /// None if that adds nothing to the kept coordinates.
  std::optional<std::pair<Settings, size_t>> finished_part(size_t winners) const;

  /// How many of its first steps mean the same in a plan that differs only by having more dimensions.
  size_t steps_shared_with(const Plan& longer) const;

 private:
  void read(const Settings& given, NetOpener open_net);
  const BeamSchedule& beam_of(const Step& step) const;
  void read_kept(SettingsReader& reader);
  size_t first_open_slot(size_t j) const { return j < kept_.size() ? begun_slots_ : 0; }
  void read_method(SettingsReader& reader);
  void add_steps(Step::Kind kind, size_t pass, size_t begin, size_t end);

  Settings settings_;
  size_t dimensions_ = 0;
  Sample sample_;
  std::unique_ptr<SearchSpace> space_;
  std::unique_ptr<Criterion> criterion_;
  std::vector<Step> steps_;
  std::vector<Coefficients> kept_;
  /// Those of them that no step changes. The others have only so many slots given.
  size_t kept_whole_ = 0;
  size_t begun_slots_ = 0;
  std::vector<BeamSchedule> beams_;  // by stage
  std::vector<std::string> warnings_;
  u64 sampled_ = 0;  // candidates per step, or 0 for all
  u64 seed_ = 0;
};

}  // namespace cbs
