// What `p-alpha` has in common under one set of weights and under several.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/p_alpha_settings.hpp"

namespace cbs {

class LatticeCriterion : public Criterion, public Transforming {
 public:
  /// The merits that it holds at once. The first has the largest size.
  LatticeCriterion(std::vector<PAlphaSettings> parts, bool grows, double rounding);

  Method method() const final { return static_cast<const Transforming*>(this); }
  double work(size_t j, size_t end, double candidates) const final;
  void require_measurable(size_t threads) const final;
  std::vector<Rational> values(const PointSet& points, size_t threads) const final;
  std::vector<Rational> plain_values(const PointSet& points, size_t threads) const final;

  bool divides_points() const final { return spread_; }
  void require_share(size_t ranks) const final;

 protected:
  /// The values in one pass over the points, if that is the better way.
  virtual std::optional<std::vector<Rational>> streamed_values(const PointSet& points, bool plainly,
                                                               size_t threads) const = 0;
  /// Whether a finished lattice is summed in small memory: for a plain value, if it is too large to be worth holding,
  /// or if it is a net, which need have no generators.
  bool streams(bool plainly) const;

 private:
  std::vector<PAlphaSettings> parts_;
  bool cyclic_;
  bool spread_;
};

}  // namespace cbs
