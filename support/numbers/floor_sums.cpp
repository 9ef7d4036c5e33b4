#include "support/numbers/floor_sums.hpp"

#include <algorithm>

namespace cbs {

void floor_sums(u64 a, u64 m, std::span<double> counts, double* __restrict offsets, double* __restrict sums) {
  constexpr double kRounder = 0x1.8p52;  // adding it drops the fraction
  double* __restrict terms = counts.data();
  std::fill_n(sums, counts.size(), 0);
  while (m > 0) {
    const u32 multiple = static_cast<u32>(a) / static_cast<u32>(m);
    const auto times = static_cast<double>(multiple);
    a = static_cast<u32>(a) % static_cast<u32>(m);
    const auto modulus = static_cast<double>(m);
    const auto slope = static_cast<double>(a);
    const double inverse = 1 / modulus;
    const auto quotient = [=](double x) { return ((x + 0.5) * inverse - 0.5 + kRounder) - kRounder; };
    for (size_t i = 0; i < counts.size(); ++i) {
      const double whole = quotient(offsets[i]);
      sums[i] += terms[i] * (0.5 * (terms[i] - 1) * times + whole);
      const double top = slope * terms[i] + (offsets[i] - whole * modulus);
      terms[i] = quotient(top);
      offsets[i] = top - terms[i] * modulus;
    }
    std::swap(a, m);
  }
}

}  // namespace cbs
