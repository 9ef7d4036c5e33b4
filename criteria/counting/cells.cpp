#include "criteria/counting/cells.hpp"

#include <algorithm>

#include "criteria/counting/ranks.hpp"
#include "criteria/counting/small_base_simd.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

void find_resolution(Cells& cells) {
  std::vector<u64> sorted = cells.digits;
  std::ranges::sort(sorted);
  const size_t precision = full_precision(cells.base);
  cells.resolution = 1;
  auto width = static_cast<u64>(power(cells.base, precision - 1));
  for (size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i] == sorted[i - 1]) {
      cells.repeats = true;
      continue;
    }
    for (; sorted[i] / width == sorted[i - 1] / width; width /= cells.base) ++cells.resolution;
  }
}

}  // namespace

Cells cells_of(const Coordinate& coordinate, size_t j, const Scope& scope, size_t threads) {
  if (scope.by_ranks()) return rows_as_cells(*matrix_of(coordinate), scope);
  Cells cells;
  cells.base = scope.base_of(coordinate, j);
  cells.digits.resize(scope.sample.largest());
  const u128 parts = power(cells.base, full_precision(cells.base));
  parallel_shares(cells.digits.size(), threads, [&](size_t begin, size_t end) {
    coordinate.cells(scope.sample.start + begin, parts, std::span(cells.digits).subspan(begin, end - begin));
  });
  if (cells.base == 2) {
    u32* bits = scratch(cells.bits, cells.digits.size());
    for (size_t i = 0; i < cells.digits.size(); ++i) bits[i] = static_cast<u32>(cells.digits[i] >> 32);
  } else if (scope.base) {
    const size_t kept = floor_log(cells.base, kMostSmallBaseCells);
    const auto dropped = static_cast<u64>(power(cells.base, full_precision(cells.base) - std::max<size_t>(kept, 1)));
    const std::span centres(scratch(cells.bits, cells.digits.size()), cells.digits.size());
    for (size_t i = 0; i < centres.size(); ++i) centres[i] = static_cast<u32>(cells.digits[i] / dropped);
    cells_to_centres(centres, static_cast<u64>(power(cells.base, std::max<size_t>(kept, 1))));
  }
  if (scope.depth == kAll) find_resolution(cells);
  return cells;
}

std::vector<CellsPtr> CellCache::fetch(const PointSet& points, size_t begin, size_t end, size_t skipped,
                                       size_t threads) {
  std::erase_if(held_, [&](const auto& entry) { return entry.first < begin || entry.first >= end; });
  std::vector<CellsPtr> cells(end);
  for (size_t j = begin; j < end; ++j) {
    if (j == skipped) continue;
    auto& entry = held_[j];
    if (entry.first != points.coordinates[j]) {
      entry = {points.coordinates[j], std::make_shared<Cells>(cells_of(*points.coordinates[j], j, scope_, threads))};
    }
    cells[j] = entry.second;
  }
  return cells;
}

}  // namespace cbs
