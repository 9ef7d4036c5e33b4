// What the criteria `max` and `mean` of Dong (2022), section 3.2.2, share. A projection's value is its largest C_b(k),
// and a coordinate's is the largest, or the mean, of the values of the projections that end in it.
#pragma once

#include "criteria/criterion.hpp"

namespace cbs {

class WindowedCriterion : public Criterion, public Racing {
 public:
  WindowedCriterion(Traits own, Scope scope, size_t dimensions)
      : Criterion(own), scope_(std::move(scope)), dimensions_(dimensions) {}

  Method method() const override { return static_cast<const Racing*>(this); }

  void require_feasible(size_t threads) const override { scope_.require_feasible(dimensions_, threads); }
  Scope cells(const Settings& /*asked*/, const Sample& /*sample*/, size_t /*dimensions*/) const override {
    return scope_;
  }
  /// Under `max`, most candidates are dropped after a glance at a share of the projections, and a few are counted in
  /// full.
  double work(size_t j, size_t end, double candidates) const override {
    const double projections = scope_.companion_count(j, end);
    if (traits.total == Total::sum || candidates <= 1) return candidates * projections;
    return (candidates * (1 + projections / 20) + 60 * projections) / 15;
  }

 protected:
  Scope scope_;
  size_t dimensions_;
};

}  // namespace cbs
