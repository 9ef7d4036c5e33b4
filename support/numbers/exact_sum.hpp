// A sum of doubles without rounding, so that it does not depend on their order, nor on who added which.
#pragma once

#include <array>
#include <span>

#include "support/machine/team.hpp"
#include "support/numbers/exact.hpp"

namespace cbs {

/// For up to 2^31 finite terms.
class ExactSum {
 public:
  void add(double term);
  void add(const ExactSum& other);
  Rational value() const;

  /// Makes each the sum of its like on all processes.
  static void add_across(Peers& peers, std::span<ExactSum> sums);

 private:
  /// In base 2^32, from the smallest double up. Carries wait until the value is asked for.
  std::array<std::int64_t, 66> digits_{};
};

}  // namespace cbs
