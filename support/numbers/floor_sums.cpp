#include "support/numbers/floor_sums.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace cbs {
namespace {

/// Up to here, doubles give every quotient exactly.
constexpr u64 kLargestForDoubles = u64{1} << 25;

/// The quotient is at most 2^32, so that of the doubles is off by less than one.
std::int64_t divide(std::int64_t& rest, std::int64_t modulus, double inverse) {
  // NOLINTNEXTLINE(*-incorrect-roundings): it is not negative, either neighbour serves, and llround is a call
  const auto rounded = static_cast<std::int64_t>(static_cast<double>(rest) * inverse + 0.5);
  rest -= rounded * modulus;
  const std::int64_t below = rest >> 63;
  rest += below & modulus;
  return rounded + below;
}

/// Takes the first steps in integers, until a and m are small enough for doubles, which take several lanes at once.
void take_wide_steps(u64& a, u64& m, std::span<double> counts, double* offsets, double* sums) {
  struct Step {
    std::int64_t multiple;
    std::int64_t slope;
    std::int64_t modulus;
    double inverse;
  };
  std::array<Step, 16> steps;  // NOLINT(*-member-init): written before they are read; every two halve m
  size_t taken = 0;
  const double half_slope = 0.5 * static_cast<double>(a) / static_cast<double>(m);
  for (; m > 0 && std::max(a, m) > kLargestForDoubles; std::swap(a, m)) {
    const u32 multiple = static_cast<u32>(a) / static_cast<u32>(m);
    a -= multiple * m;
    steps.at(taken++) = {multiple, static_cast<std::int64_t>(a), static_cast<std::int64_t>(m),
                         1 / static_cast<double>(m)};
  }
  for (size_t i = 0; i < counts.size(); ++i) {
    auto terms = static_cast<std::int64_t>(counts[i]);
    auto offset = static_cast<std::int64_t>(offsets[i]);
    auto sum = -static_cast<std::int64_t>(half_slope * counts[i] * counts[i]);
    for (const Step& step : std::span(steps).first(taken)) {
      sum += (terms * (terms - 1) >> 1) * step.multiple + terms * divide(offset, step.modulus, step.inverse);
      offset += step.slope * terms;
      terms = divide(offset, step.modulus, step.inverse);
    }
    counts[i] = static_cast<double>(terms);
    offsets[i] = static_cast<double>(offset);
    sums[i] = static_cast<double>(sum);
  }
}

}  // namespace

void floor_sums(u64 a, u64 m, std::span<double> counts, double* __restrict offsets, double* __restrict sums) {
  constexpr double kRounder = 0x1.8p52;  // adding it drops the fraction
  if (m > kLargestForDoubles) {
    take_wide_steps(a, m, counts, offsets, sums);
  } else {
    std::fill_n(sums, counts.size(), 0);
  }
  double* __restrict terms = counts.data();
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
