// A screen is one way of raising the lower bounds of trials under `max` or `mean`. Each is a class with a `kName`, and
// with `serves`, which says what it needs of a problem. criteria/windowed/route.cpp decides which of them run.
#pragma once

#include "criteria/screens/arena.hpp"

namespace cbs {

/// One open coordinate at one size, as far as it is known before any point is made.
struct Problem {
  bool is_mean;
  /// Of the cells; 0 if each coordinate has its own, or if ranks count them.
  u32 base;
  /// The one that screens look at, and the deepest that counts.
  Level level;
  size_t depth;
  /// How many of the first companions are counted, and how many screened. The latter make pairs and triples, but for
  /// the first, which is empty.
  size_t projections;
  size_t screened;
  size_t candidates;
  size_t slot;
  /// If several candidates multiply the digits of one coordinate, the base of those; else 0.
  u64 factor_base;
  /// With generators that are coprime to n.
  bool is_lattice;
  /// The open coordinate and its neighbours all have different prime bases, or are digital in the same one.
  bool is_halton;
  bool is_faure;
  bool can_skip_shapes;
  /// An earlier screen has found the value itself.
  bool is_counted = false;

  bool has_binary_neighbours() const { return base == 2 && screened > 1; }
};

class Screen {
 public:
  Screen(Arena& arena, const Problem& problem)
      : arena_(arena), problem_(problem), standings_(*arena.standings), hints_(arena.hints[problem.level.size_index]) {}
  virtual ~Screen() = default;

  /// Each is a stage of the contest.
  virtual size_t rounds() const { return 1; }
  /// As in Contest.
  virtual size_t batch() const { return 1; }
  virtual size_t grain() const { return batch(); }
  virtual bool takes_all_threads() const { return false; }
  virtual void enter(size_t /*trials*/) {}

  /// False if it has paused before the round's end.
  virtual bool raise(size_t round, std::span<Trial> trials, const Cutoffs& cutoffs) = 0;

 protected:
  /// Calls work(position) from the trial's position up to `end`. False if it has paused on the way. Under `mean` every
  /// projection raises the bound, so a trial takes a few of them before it makes way.
  template <class Work>
  bool work_through(Trial& trial, size_t end, const Cutoffs& cutoffs, Work work) const {
    const size_t earliest_pause = trial.position + (problem_.is_mean ? 4 : 0);
    do {
      work(trial.position);
    } while (++trial.position < end && trial.lower <= (trial.position < earliest_pause ? cutoffs.lost : cutoffs.pause));
    return trial.position == end;
  }

  const Level& level() const { return problem_.level; }
  const Cells& cells_of(const Trial& trial, size_t digits) const {
    return arena_.neighbourhood.candidates.get(trial.candidate, digits, level().points);
  }
  /// The companions that are screened, without the empty one.
  std::span<const Projection> neighbours() const {
    return std::span(arena_.neighbourhood.companions).subspan(1, problem_.screened - 1);
  }
  /// The digits that a shape takes from the candidate.
  size_t own_digits(const Suspect& suspect) const {
    return suspect.k[arena_.neighbourhood.companions[suspect.companion].size()];
  }
  void count_suspect(Trial& trial, const Cells& cells, const Suspect& suspect) const {
    standings_.note_shape(trial, level(), suspect.companion,
                          arena_.neighbourhood.pairs(cells, suspect, level().points));
  }

  Arena& arena_;
  const Problem problem_;
  Standings& standings_;
  Hints& hints_;
};

/// A screen that works within the full count, by way of the hints.
class CountingAid : public Screen {
 public:
  using Screen::Screen;
  size_t rounds() const final { return 0; }
  bool raise(size_t /*round*/, std::span<Trial> /*trials*/, const Cutoffs& /*cutoffs*/) final { return true; }
};

}  // namespace cbs
