// The last stage of `max`: a candidate's projections, each with all its shapes, and before them the shapes that have
// exposed other candidates.
#pragma once

#include "criteria/max/culprits.hpp"

namespace cbs {

class FullCount {
 public:
  /// What is counted: one candidate at one size, with a counter for each order.
  struct Subject {
    const Level& level;
    std::span<const Counter> counters;
    const Cells& cells;
    Trial& trial;
  };

  FullCount(const Neighbourhood& neighbourhood, Standings& standings, Culprits& culprits)
      : neighbourhood_(neighbourhood), standings_(standings), culprits_(culprits) {}

  /// Forgets earlier trials. A lattice has no use for culprits, since its short vectors tell more.
  void enter(size_t trials, bool uses_culprits) { culprits_seen_.assign(uses_culprits ? trials : 0, 0); }
  bool uses_culprits() const { return !culprits_seen_.empty(); }

  /// Whether one of them has taken the trial past `pause`, or to it, where a tie may dismiss it.
  bool count_culprits(const Subject& subject, double pause);
  void count(const Subject& subject, size_t companion);
  /// The companions from the trial's position on. False if it has paused, past `pause`.
  bool count_on_threads(const Subject& subject, std::span<const size_t> companions, double pause, size_t threads);

 private:
  CbValue largest(const Subject& subject, size_t companion, double known);

  const Neighbourhood& neighbourhood_;
  Standings& standings_;
  Culprits& culprits_;
  std::vector<size_t> culprits_seen_;  // by trial
};

}  // namespace cbs
