#include "criteria/design/exchanges.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace cbs {
namespace {

/// The column of a generator z is i z + floor(i / period). Two points that are `lag` apart therefore differ by
/// lag z + floor(lag / period), or by one more. These are the total weights of those two cases, by lag.
std::vector<std::array<double, 2>> weights_by_lag(const PairCosts::Kernel& kernel, u64 n, u64 period) {
  std::vector<std::array<double, 2>> totals(n);
  for (u64 a = 0; a < n; ++a) {
    const double* later = kernel.weights.data() + a * n + a;
    const u64 carries_from = period - a % period;
    for (u64 lag = 1, within = 1; lag < n - a; ++lag, ++within) {
      if (within == period) within = 0;
      totals[lag][within >= carries_from ? 1 : 0] += later[lag];
    }
  }
  return totals;
}

/// By how much the cost changes, halved.
double change_by_exchange(const PairCosts& costs, std::span<const u64> places, u64 a, u64 b) {
  const u64 n = costs.n;
  double change = 0;
  for (const PairCosts::Kernel& kernel : costs.kernels) {
    const double* from_a = kernel.values.data() + n - places[a];
    const double* from_b = kernel.values.data() + n - places[b];
    const double* of_a = kernel.weights.data() + a * n;
    const double* of_b = kernel.weights.data() + b * n;
    for (u64 c = 0; c < n; ++c) change += (of_a[c] - of_b[c]) * (from_b[places[c]] - from_a[places[c]]);
    // The two stay as far from each other as they were.
    change -= 2 * of_a[b] * (kernel.values[0] - from_a[places[b]]);
  }
  return change;
}

}  // namespace

u64 cheapest_generator(const PairCosts& costs, std::span<const u64> generators) {
  const u64 n = costs.n;
  std::vector<double> totals(generators.size());
  for (const PairCosts::Kernel& kernel : costs.kernels) {
    std::map<u64, std::vector<std::array<double, 2>>> by_period;
    for (size_t i = 0; i < generators.size(); ++i) {
      const u64 period = n / std::gcd(generators[i], n);
      auto& weights = by_period[period];
      if (weights.empty()) weights = weights_by_lag(kernel, n, period);
      for (u64 lag = 1; lag < n; ++lag) {
        const double* values = kernel.values.data() + lag * generators[i] % n + lag / period;
        totals[i] += weights[lag][0] * values[0] + weights[lag][1] * values[1];
      }
    }
  }
  return generators[static_cast<size_t>(std::ranges::min_element(totals) - totals.begin())];
}

void exchange_places(const PairCosts& costs, const UsedColumns& used, std::span<u64> places) {
  const u64 n = costs.n;
  // Three more would gain under 1%.
  constexpr size_t kSweeps = 2;
  for (size_t sweep = 0; sweep < kSweeps; ++sweep) {
    for (u64 a = 0; a < n; ++a) {
      for (u64 b = a + 1; b < n; ++b) {
        if (change_by_exchange(costs, places, a, b) >= 0) continue;
        std::swap(places[a], places[b]);
        if (used.has(places)) std::swap(places[a], places[b]);
      }
    }
  }
}

}  // namespace cbs
