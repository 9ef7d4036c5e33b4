// What `p-alpha` has in common under one set of weights and under several.
#pragma once

#include "criteria/p_alpha/p_alpha.hpp"

namespace cbs {

class LatticeCriterion : public Criterion {
 public:
  /// The merits that it holds at once. The first has the largest size.
  explicit LatticeCriterion(std::vector<PAlphaSettings> parts);

  Total total() const final { return Total::last; }
  bool allows_revisits() const final { return false; }
  std::string_view only_family() const final { return "lattice"; }
  std::unique_ptr<Evaluator> evaluator() const final { return team_evaluator({}); }

  double work(size_t j, size_t end, double candidates) const final;
  bool divides_points() const final { return spread_; }
  void require_feasible(size_t /*threads*/) const final { require_divisible(1); }
  void require_divisible(size_t ranks) const final;
  void require_measurable(size_t threads) const final;

 protected:
  /// Whether a finished lattice is summed in small memory: for a plain value, or if it is too large to be worth
  /// holding.
  bool streams(bool plainly) const;

 private:
  std::vector<PAlphaSettings> parts_;
  bool cyclic_;
  bool spread_;
};

}  // namespace cbs
