// From the unit cube to a box, or to independent normal variables.
#pragma once

#include <span>
#include <vector>

#include "support/text/settings.hpp"

namespace cbs {

class Scale {
 public:
  /// Takes `lower`, `upper` and `normal` out of the settings. A bound is one number, or one for each coordinate.
  explicit Scale(Settings& settings);
  /// Refuses bounds that do not fit.
  void require(size_t dimensions) const;
  void apply(std::span<double> rows) const;

 private:
  bool normal_ = false;
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace cbs
