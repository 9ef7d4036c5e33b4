#include "sequences/point_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "sequences/binary_rows.hpp"
#include "sequences/words_simd.hpp"
#include "support/machine/parallel.hpp"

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

/// Its exponent, or -1 if it is no power of 2.
int binary_exponent(u128 value) {
  if (value == kTwoTo64) return 64;
  return std::has_single_bit(static_cast<u64>(value)) ? std::countr_zero(static_cast<u64>(value)) : -1;
}

constexpr size_t kRowBlock = 1024;

/// Coordinates are made in groups that fill one cache line of each row.
void fill_row_block(const PointSet& points, u64 first, size_t count, double* rows) {
  constexpr size_t kGroup = 8;
  constexpr size_t kStride = kRowBlock + kGroup;  // so that the columns do not evict each other
  thread_local std::vector<double> buffer(kGroup * kStride);
  double* columns = buffer.data();
  const size_t dimensions = points.dimensions();
  for (size_t begin = 0; begin < dimensions; begin += kGroup) {
    const size_t width = std::min(kGroup, dimensions - begin);
    for (size_t c = 0; c < width; ++c) points.coordinates[begin + c]->doubles(first, {columns + c * kStride, count});
    const auto copy = [&](auto columns_in_group) {
      for (size_t i = 0; i < count; ++i) {
        for (size_t c = 0; c < columns_in_group; ++c) rows[i * dimensions + begin + c] = columns[c * kStride + i];
      }
    };
    width == kGroup ? copy(std::integral_constant<size_t, kGroup>()) : copy(width);
  }
}

}  // namespace

void Coordinate::doubles(u64 first, std::span<double> out) const {
  constexpr double kBelowOne = 1 - 0x1p-53;
  const int bits = binary_exponent(denominator_);
  std::array<u64, kRowBlock> block;  // NOLINT(*-member-init): written before it is read
  for (size_t done = 0; done < out.size(); done += block.size()) {
    const size_t count = std::min(block.size(), out.size() - done);
    numerators(first + done, std::span(block).first(count));
    const std::span<const u64> words = std::span(block).first(count);
    if (bits >= 0) {
      words_to_doubles(words, bits, out.data() + done);
    } else if (fractions_to_doubles(words, static_cast<u64>(denominator_), out.data() + done)) {
      for (size_t i = 0; i < count; ++i) {
        if (out[done + i] < 0) out[done + i] = std::min(divide_exactly(words[i], denominator_), kBelowOne);
      }
    }
  }
}

void Coordinate::cells(u64 first, u128 parts, std::span<u64> out) const {
  numerators(first, out);
  if (parts == denominator_) return;
  if (denominator_ == kTwoTo64) {
    for (u64& value : out) value = static_cast<u64>((value * parts) >> 64);
  } else if (const int bits = binary_exponent(denominator_); bits > 0 && parts == kTwoTo64) {
    for (u64& value : out) value <<= 64 - bits;
  } else if (parts == kTwoTo64 && denominator_ > 1 && denominator_ < u64{1} << 32) {
    // The reciprocal errs by less than 2^-128, too little to reach the next whole number.
    const u128 reciprocal = ~u128{0} / denominator_ + 1;
    for (u64& value : out) value = static_cast<u64>(value * reciprocal >> 64);
  } else if (parts == kTwoTo64 && out.size() > 1) {
    // This one falls short by less than 1, which the remainder shows.
    const u128 reciprocal = ~u128{0} / denominator_;
    const auto whole = static_cast<u64>(denominator_);
    for (u64& value : out) {
      const auto guess = static_cast<u64>(value * reciprocal >> 64);
      value = guess + ((u128{value} << 64) - u128{guess} * whole >= whole ? 1 : 0);
    }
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
  std::vector<double> rows(count * points.dimensions());
  fill_rows(points, first, rows);
  return rows;
}

void fill_rows(const PointSet& points, u64 first, std::span<double> rows, size_t threads) {
  const u64 end = first + rows.size() / points.dimensions();
  // A thread takes several blocks at a time, so that no two fault in the same large page.
  const u64 share =
      kRowBlock *
      std::max<u64>(std::min<u64>(1024 / points.dimensions(), (end - first) / (4 * threads * kRowBlock)), 1);
  const u64 origin = first / share * share;
  const auto binary = end - first >= kRowBlock / 4 ? BinaryRows::of(points, end) : std::nullopt;
  parallel_for(ceil_div(end - origin, share), threads, [&](size_t part, size_t) {
    if (binary) {
      const u64 begin = std::max(origin + part * share, first);
      const u64 count = std::min(end, origin + (part + 1) * share) - begin;
      return binary->fill(begin, rows.subspan((begin - first) * points.dimensions(), count * points.dimensions()));
    }
    for (u64 block = origin + part * share; block < std::min(end, origin + (part + 1) * share); block += kRowBlock) {
      const u64 begin = std::max(block, first);
      const u64 stop = std::min(block + kRowBlock, end);
      if (begin < stop)
        fill_row_block(points, begin, stop - begin, rows.data() + (begin - first) * points.dimensions());
    }
  });
}

}  // namespace cbs
