#include "sequences/stored.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// The denominator of the simplest fraction that x can stand for, by continued fractions; 0 if none is simple.
u64 simple_denominator(double x) {
  u64 before = 0;
  u64 denominator = 1;
  for (long double rest = x; std::fabs(std::remainder(x * static_cast<long double>(denominator), 1.0L)) >
                             kBoundaryTolerance * static_cast<double>(denominator);) {
    rest = 1 / (rest - std::floor(rest));
    if (!(rest * denominator < 0x1p24)) return 0;
    before = std::exchange(denominator, static_cast<u64>(rest) * denominator + before);
  }
  return denominator;
}

/// The prime whose powers are the denominators of all the values, or else 2.
u32 apparent_base(const std::vector<double>& values) {
  const auto telling = std::ranges::find_if(values, [](double x) { return x > 0 && x < 1 - kBoundaryTolerance; });
  const u64 prime = telling == values.end() ? 2 : prime_of_power(simple_denominator(*telling)).value_or(2);
  if (prime == 2 || prime > kLargestBase) return 2;
  const auto parts = static_cast<long double>(power(prime, floor_log(prime, u64{1} << 44)));
  const auto fits = [&](double x) { return std::fabs(x * parts - std::rint(x * parts)) <= kBoundaryTolerance * parts; };
  return std::ranges::all_of(values, fits) ? static_cast<u32>(prime) : 2;
}

class StoredCoordinate final : public Coordinate {
 public:
  explicit StoredCoordinate(std::vector<double> values)
      : Coordinate(apparent_base(values), kTwoTo64), values_(std::move(values)) {}

  void numerators(u64 first, std::span<u64> out) const override {
    constexpr auto kNudge = static_cast<u64>(kBoundaryTolerance * 0x1p64);
    for (size_t i = 0; i < out.size(); ++i) {
      const double x = values_[first + i];
      if (!(x >= 0 && x <= 1)) refuse("a coordinate of {} has no cell; use a triangle inside the unit square", x);
      out[i] = x >= 1 - kBoundaryTolerance ? ~u64{0} : static_cast<u64>(x * 0x1p64) + kNudge;
    }
  }

  void doubles(u64 first, std::span<double> out) const override {
    std::copy_n(values_.data() + first, out.size(), out.data());
  }

 private:
  std::vector<double> values_;
};

}  // namespace

PointSet stored_points(std::vector<std::vector<double>> columns) {
  return make_point_set(columns.size(), columns.front().size(),
                        [&](size_t j) { return std::make_shared<StoredCoordinate>(std::move(columns[j])); });
}

}  // namespace cbs
