// The stages of `max` for a large lattice, in which even one count is dear. Bounds from short vectors come first, and
// those vectors count its finest levels too.
#pragma once

#include <mutex>

#include "criteria/max/forecast.hpp"
#include "criteria/max/standings.hpp"
#include "criteria/vectors/open_projections.hpp"
#include "criteria/vectors/short_vectors.hpp"

namespace cbs {

class LatticeStages {
 public:
  /// For the first companions, of one or two coordinates each after the empty one.
  LatticeStages(const Neighbourhood& neighbourhood, size_t companions, Standings& standings);

  void enter(size_t trials);

  /// The lags of a forecast's suspect are short vectors already.
  void bound_by_lags(const Level& level, const Forecast& forecast, std::span<Trial> trials);
  /// The same suspects, with all their vectors.
  void bound_suspects(const Level& level, const Forecast& forecast, std::span<Trial> trials);
  /// False if it has paused, past `pause`.
  bool bound_by_short_vectors(const Level& level, Trial& trial, double pause);
  /// Counts the shape that those vectors point to.
  void count_crowded(const Level& level, Trial& trial);

  enum class Shapes { likely, all };
  /// The likely shapes are those whose forecast would raise the bound. False if it has paused, past `pause`.
  bool count_shapes(const Level& level, Shapes which, Trial& trial, double pause);
  /// Whether the levels that were counted in full show that no coarser shape of a projection can raise the bound.
  bool bounds_coarse_levels(const Level& level, const Trial& trial, size_t companion) const;

 private:
  struct Crowded {
    u64 points;
    size_t companion;
    Shape k;
    double forecast;
  };

  u64 pairs_in(u64 n, u64 candidate, size_t companion, const Shape& k) const;

  const Neighbourhood& neighbourhood_;
  size_t companions_;
  Standings& standings_;
  OpenProjections projections_;
  std::vector<std::unique_ptr<Crowded>> crowded_;  // by trial
  mutable std::mutex mutex_;
  /// By trial, size and companion: what no C_2 exceeds at the levels below the last that was counted in full.
  std::map<std::array<size_t, 3>, double> coarse_bounds_;
};

}  // namespace cbs
