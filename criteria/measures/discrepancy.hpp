// Discrepancies, for comparison with the C_b criteria. They cost O(n^2 s), and refuse what would take many minutes.
#pragma once

#include <optional>

#include "criteria/scope.hpp"

namespace cbs {

struct Discrepancies {
  /// By Warnock's (1972) formula.
  long double l2_star = 0;
  /// Hickernell (1998). The square, as SciPy reports it.
  long double centred_squared = 0;
  /// Hickernell (1998), and Zhou, Fang and Ning (2013). Squares too.
  long double wrap_around_squared = 0;
  long double mixture_squared = 0;
  /// Exact, in one and two dimensions only.
  std::optional<double> star;
};

/// Refuses at once what discrepancies() would.
void require_discrepancies(const Sample& sample, size_t dimensions);
Discrepancies discrepancies(const PointSet& points, const Sample& sample, size_t threads);

}  // namespace cbs
