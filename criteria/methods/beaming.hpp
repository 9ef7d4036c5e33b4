// Searching by a beam, which chooses many coefficients of a coordinate together. The beam is cut into parts that go on
// separately, so that threads, ranks and checkpoints can share them.
#pragma once

#include <string_view>

#include "criteria/methods/open_coordinate.hpp"
#include "sequences/families/construction.hpp"

namespace cbs {

struct BeamShape {
  /// The paths kept, in all parts together.
  size_t width = 1;
  size_t parts = 1;
};

/// The slots of a coordinate that one beam chooses. A coordinate may have several beams, one after another.
struct BeamStage {
  size_t first_slot;
  size_t end_slot;
  /// The setting that gives its width, and that setting's default.
  std::string_view setting;
  std::string_view usual_width;
  /// A narrower part would cost as much as this one.
  size_t narrowest_part;
};

/// Coordinate j of `points` is open from `first_slot` to the end of that slot's stage.
struct OpenBeam {
  const Construction& construction;
  const PointSet& points;
  size_t j = 0;
  /// The coordinates below this are its neighbours.
  size_t end = 0;
  size_t first_slot = 0;
  BeamShape shape;
  size_t threads = 1;
};

struct BeamResult {
  /// For the open slots.
  std::vector<u64> coefficients;
  /// Its score is at least this.
  double lower = 0;
};

class BeamSearcher : public Valuer {
 public:
  virtual void open(const OpenBeam& open) = 0;
  /// Threads may call it at once, for different parts.
  virtual BeamResult best_of(size_t part, size_t threads) const = 0;
  virtual Rational score(const BeamResult& result) = 0;
};

class Beaming {
 public:
  virtual ~Beaming() = default;

  virtual std::vector<BeamStage> stages() const = 0;
  /// Refuses what would not fit in memory.
  virtual void require_feasible(size_t threads) const = 0;
  /// In the unit of Criterion::work.
  virtual double beam_work(size_t j, size_t first_slot, BeamShape shape) const = 0;
  virtual std::unique_ptr<BeamSearcher> searcher() const = 0;
};

}  // namespace cbs
