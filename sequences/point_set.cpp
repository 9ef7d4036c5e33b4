#include "sequences/point_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace cbs {
namespace {

/// Correctly rounded: a quotient of 63 or 64 bits, whose last bit notes any remainder.
double divide_exactly(u64 numerator, u128 denominator) {
  const int width = denominator == kTwoTo64 ? 65 : 64 - std::countl_zero(static_cast<u64>(denominator));
  const int shift = std::countl_zero(numerator) + width - 1;
  const u128 scaled = u128{numerator} << shift;
  const u64 quotient = static_cast<u64>(scaled / denominator) | u64{scaled % denominator != 0};
  return std::ldexp(static_cast<double>(quotient), -shift);
}

}  // namespace

void Coordinate::doubles(u64 first, std::span<double> out) const {
  constexpr double kBelowOne = 1 - 0x1p-53;
  constexpr long double kSlack = 4 * std::numeric_limits<long double>::epsilon();
  const long double low = (1 - kSlack) / static_cast<long double>(denominator_);
  const long double high = (1 + kSlack) / static_cast<long double>(denominator_);
  std::array<u64, 512> block{};
  for (size_t done = 0; done < out.size(); done += block.size()) {
    const size_t count = std::min(block.size(), out.size() - done);
    numerators(first + done, std::span(block).first(count));
    for (size_t i = 0; i < count; ++i) {
      // Two products bracket the quotient. They nearly always round alike, which spares the division.
      const auto numerator = static_cast<long double>(block[i]);
      auto value = static_cast<double>(numerator * low);
      if (value != static_cast<double>(numerator * high)) value = divide_exactly(block[i], denominator_);
      out[done + i] = std::min(value, kBelowOne);
    }
  }
}

void Coordinate::cells(u64 first, u128 parts, std::span<u64> out) const {
  numerators(first, out);
  if (parts == denominator_) return;
  if (denominator_ == kTwoTo64) {
    for (u64& value : out) value = static_cast<u64>((value * parts) >> 64);
  } else {
    for (u64& value : out) value = static_cast<u64>(value * parts / denominator_);
  }
}

u64 cell_at(const Coordinate& coordinate, u64 index, u128 parts) {
  u64 cell = 0;
  coordinate.cells(index, parts, {&cell, 1});
  return cell;
}

std::vector<double> point_rows(const PointSet& points, u64 first, size_t count) {
  const size_t dimensions = points.dimensions();
  std::vector<double> rows(count * dimensions);
  std::vector<double> column(count);
  for (size_t j = 0; j < dimensions; ++j) {
    points.coordinates[j]->doubles(first, column);
    for (size_t i = 0; i < count; ++i) rows[i * dimensions + j] = column[i];
  }
  return rows;
}

}  // namespace cbs
