// Searching by a transform, which values all the candidates of a step at once.
#pragma once

#include "criteria/methods/candidates.hpp"
#include "criteria/methods/open_coordinate.hpp"
#include "support/machine/team.hpp"

namespace cbs {

/// Where ranks divide the points, all of them make each call together.
class Transformer : public Valuer {
 public:
  /// Prepares a step. Returns the fewest of its candidates that are worth a call of best_of.
  virtual size_t open(const OpenCoordinate& open) = 0;
  /// The best of some of the step's candidates. It may be none if they are all surely above `lost`.
  virtual std::optional<Choice> best_of(const Candidates& candidates, double lost) = 0;
};

class Transforming {
 public:
  virtual ~Transforming() = default;

  /// Whether the ranks of a search divide its points among them, rather than its candidates. Then all go through the
  /// same steps together, as a team, and each needs only its share of the memory.
  virtual bool divides_points() const { return false; }
  /// Refuses what would not fit in the memory of each of so many ranks.
  virtual void require_share(size_t ranks) const = 0;
  virtual std::unique_ptr<Transformer> transformer(const Team& team) const = 0;
};

}  // namespace cbs
