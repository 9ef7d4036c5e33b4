#include "sequences/bad_pairs.hpp"

#include <unordered_map>

#include "sequences/digital.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// The first two entries, counted from 1, that `key` takes to the same number.
template <class Key>
std::optional<std::pair<size_t, size_t>> first_alike(std::span<const u64> entries, Key key) {
  std::unordered_map<u64, size_t> seen;
  for (size_t j = 0; j < entries.size(); ++j) {
    const auto [earlier, is_new] = seen.try_emplace(key(entries[j]), j);
    if (!is_new) return std::pair(earlier->second + 1, j + 1);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> repeated_column_warning(const Source& source, const Construction& lattice, u64 points) {
  std::vector<u64> generators;
  for (const Coefficients& row : lattice.coefficients) generators.push_back(row.front() % points);
  const auto pair = first_alike(generators, [&](u64 z) { return std::min(z, points - z); });
  if (!pair) return std::nullopt;
  return fmt::format(
      "at {} points, coordinate {} of {} {} coordinate {}, so that pair lies on one line; take more points, at most {} "
      "dimension(s), or the source design",
      points, pair->second, source.name,
      generators[pair->first - 1] == generators[pair->second - 1] ? "repeats" : "mirrors", pair->first,
      pair->second - 1);
}

std::optional<std::string> empty_quadrant_warning(const Source& source, const PointSet& net, u64 points) {
  std::vector<u64> first_rows;
  for (const CoordinatePtr& coordinate : net.coordinates) {
    const GeneratingMatrix* matrix = matrix_of(*coordinate);
    if (matrix == nullptr || matrix->base != 2) return std::nullopt;
    u64& row = first_rows.emplace_back();
    for (size_t c = 0; c < matrix->columns.size(); ++c) row |= (matrix->columns[c] >> (matrix->rows - 1) & 1) << c;
  }
  const auto pair_at = [&](u64 size) { return first_alike(first_rows, [&](u64 row) { return row & (size - 1); }); };
  u64 enough = std::bit_ceil(points);
  const auto pair = pair_at(enough);
  if (!pair) return std::nullopt;
  while (enough <= net.size && pair_at(enough)) enough *= 2;
  return fmt::format(
      "at {} points, coordinates {} and {} of {} leave two quadrants empty; take {}at most {} dimension(s), or the "
      "source design",
      points, pair->first, pair->second, source.name, enough <= net.size ? fmt::format("{} points, ", enough) : "",
      pair->second - 1);
}

}  // namespace cbs
