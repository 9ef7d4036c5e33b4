#include "criteria/measures/pair_ranks.hpp"

#include <bit>

#include "criteria/variance/variance_state.hpp"
#include "sequences/row_space.hpp"
#include "support/machine/meter.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

u32 row_at(const BinaryRows& rows, size_t l) { return l < rows.size() ? rows[l] : 0; }

}  // namespace

size_t pair_t_value(const BinaryRows& first, const BinaryRows& second, size_t m) {
  size_t strength = m;
  BinaryRowSpace of_first;
  for (size_t taken = 0; taken <= strength; ++taken) {
    if (taken > 0 && !of_first.add(row_at(first, taken - 1))) return m - (taken - 1);
    BinaryRowSpace both = of_first;
    size_t more = 0;
    while (taken + more < strength && both.add(row_at(second, more))) ++more;
    strength = taken + more;
  }
  return m - strength;
}

size_t worst_pair_t_value(std::span<const BinaryRows> coordinates, size_t m) {
  if (m > kMostVarianceColumns) {
    // A table of all vectors would take gigabytes, so the pairs are tried one by one.
    size_t worst = 0;
    Meter meter("ranking pairs", choices(coordinates.size(), 2));
    for (size_t j = 0; j < coordinates.size(); meter.add(static_cast<double>(j++))) {
      for (size_t i = 0; i < j; ++i) worst = std::max(worst, pair_t_value(coordinates[i], coordinates[j], m));
    }
    return worst;
  }
  // For each vector, the fewest top rows of one earlier coordinate that span it.
  std::vector<u8> fewest(size_t{1} << m, static_cast<u8>(m + 1));
  fewest[0] = 0;
  size_t dependent = m + 1;
  for (const BinaryRows& rows : coordinates) {
    std::vector<u32> sums{0};
    for (size_t l = 0; l + 1 < dependent; ++l) {
      for (size_t i = 0, earlier = sums.size(); i < earlier; ++i) {
        sums.push_back(sums[i] ^ row_at(rows, l));
        dependent = std::min(dependent, l + 1 + fewest[sums.back()]);
      }
    }
    for (size_t i = 1; i < sums.size(); ++i)
      fewest[sums[i]] = std::min(fewest[sums[i]], static_cast<u8>(std::bit_width(i)));
  }
  return m + 1 - dependent;
}

size_t property_a_dimensions(const PointSet& net) {
  std::vector<u64> first_rows;
  for (const CoordinatePtr& coordinate : net.coordinates) {
    const GeneratingMatrix& matrix = binary_matrix(*coordinate, 0);
    const size_t d = first_rows.size() + 1;
    if (d > matrix.columns.size()) return d - 1;
    u64& row = first_rows.emplace_back();
    for (size_t c = 0; c < matrix.columns.size(); ++c) row |= (matrix.columns[c] >> (matrix.rows - 1)) << c;
    BinaryRowSpace span;
    if (!std::ranges::all_of(first_rows, [&](u64 own) { return span.add(own << (64 - d)); })) return d - 1;
  }
  return first_rows.size();
}

std::vector<BinaryRows> rows_of_net(const PointSet& net, size_t m) {
  std::vector<BinaryRows> all;
  for (const CoordinatePtr& coordinate : net.coordinates) all.push_back(binary_rows(binary_matrix(*coordinate, m), m));
  return all;
}

}  // namespace cbs
