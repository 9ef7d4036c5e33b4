#include "sequences/rounding.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "sequences/stored.hpp"

namespace cbs {
namespace {

/// Of the shortest decimal that reads as x.
struct Decimal {
  explicit Decimal(double x) {
    std::array<char, 32> text{};
    char* end = std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::scientific).ptr;
    char* mark = std::find(text.data(), end, 'e');
    digits = std::max(static_cast<int>(mark - text.data()) - 1, 1);
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  }

  int digits = 0;
  int exponent = 0;
};

}  // namespace

u64 values_in_doubt(const PointSet& points, u64 first, u64 count, u64 parts) {
  const std::vector<double> values = point_rows(points, first, count);
  int digits = 0;
  int places = 0;
  bool are_floats = true;
  for (const double x : values) {
    const Decimal decimal(x);
    digits = std::max(digits, decimal.digits);
    places = std::max(places, decimal.digits - 1 - decimal.exponent);
    are_floats = are_floats && static_cast<float>(x) == x;
  }
  const auto whole = static_cast<double>(parts);
  return static_cast<u64>(std::ranges::count_if(values, [&](double x) {
    const double distance = std::fabs(x - std::rint(x * whole) / whole);
    // Fractions in base 2 lose nothing by being floats.
    const double of_float = are_floats && !std::has_single_bit(parts) ? 0x1p-24 * x : 0;
    const double of_text = 0.5001 * std::pow(10.0, std::max(-places, Decimal(x).exponent + 1 - digits));
    return distance > kBoundaryTolerance && distance <= std::max(of_float, of_text);
  }));
}

}  // namespace cbs
