#include "criteria/plain/plain_count.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cbs {
namespace {

size_t distinct_values(std::vector<u64> values) {
  std::ranges::sort(values);
  return static_cast<size_t>(std::unique(values.begin(), values.end()) - values.begin());
}

u64 squares_by_sorting(const std::vector<const u64*>& cells, u64 points) {
  std::vector<u32> order(points);
  std::iota(order.begin(), order.end(), 0);
  const auto before = [&](u32 a, u32 b) {
    for (const u64* column : cells) {
      if (column[a] != column[b]) return column[a] < column[b];
    }
    return false;
  };
  std::ranges::sort(order, before);
  u64 squares = 0;
  for (u64 i = 0, run = 0; i < points; ++i) {
    run = i > 0 && !before(order[i - 1], order[i]) ? run + 1 : 0;
    squares += 2 * run + 1;
  }
  return squares;
}

}  // namespace

PlainColumn::PlainColumn(CoordinatePtr coordinate, size_t j, const Scope& scope)
    : coordinate_(std::move(coordinate)), scope_(scope), base_(scope.base_of(*coordinate_, j)) {}

const std::vector<u64>& PlainColumn::cells(size_t digits) {
  digits = std::min(digits, full_precision(base_));
  std::vector<u64>& cells = cells_[digits];
  if (cells.empty()) {
    cells.resize(scope_.sample.largest());
    coordinate_->cells(scope_.sample.start, power(base_, digits), cells);
  }
  return cells;
}

size_t PlainColumn::resolution() {
  if (resolution_ == 0) {
    const size_t all = distinct_values(cells(kAll));
    for (resolution_ = 1; distinct_values(cells(resolution_)) < all;) ++resolution_;
  }
  return resolution_;
}

u64 plain_squares(std::span<PlainColumn* const> columns, std::span<const size_t> k, u64 points) {
  std::vector<const u64*> cells;
  double cell_count = 1;
  for (size_t j = 0; j < columns.size(); ++j) {
    cells.push_back(columns[j]->cells(k[j]).data());
    cell_count *= std::pow(columns[j]->base(), k[j]);
  }
  if (cell_count > 64.0 * static_cast<double>(points) + 4096 || cell_count > 0x1p31)
    return squares_by_sorting(cells, points);

  thread_local std::vector<u32> index;
  thread_local std::vector<u32> counts;
  index.assign(points, 0);
  for (size_t j = 0; j < columns.size(); ++j) {
    const auto parts = static_cast<u32>(power(columns[j]->base(), k[j]));
    for (size_t i = 0; i < index.size(); ++i) index[i] = index[i] * parts + static_cast<u32>(cells[j][i]);
  }
  counts.assign(static_cast<size_t>(std::llround(cell_count)), 0);
  u64 earlier = 0;
  for (const u32 cell : index) earlier += counts[cell]++;
  return 2 * earlier + points;
}

}  // namespace cbs
