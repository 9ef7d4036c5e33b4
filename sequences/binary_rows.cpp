#include "sequences/binary_rows.hpp"

#include "sequences/digital.hpp"
#include "sequences/words_simd.hpp"

namespace cbs {

BinaryRows::BinaryRows(const PointSet& points)
    : points_(&points), run_bits_(floor_log(2, 1024 / points.dimensions())) {}

std::optional<BinaryRows> BinaryRows::of(const PointSet& points, u64 end) {
  const size_t dimensions = points.dimensions();
  if (dimensions < 8) return std::nullopt;
  BinaryRows rows(points);
  const size_t carries = digit_count(2, end >> rows.run_bits_);
  for (size_t j = 0; j < dimensions; ++j) {
    const GeneratingMatrix* matrix = matrix_of(*points.coordinates[j]);
    if (matrix == nullptr || matrix->base != 2 || matrix->rows == 0) return std::nullopt;
    rows.steps_.resize(carries * dimensions);
    u64 step = 0;
    for (size_t c = 0; c < carries; ++c) {
      if (rows.run_bits_ + c < matrix->columns.size())
        step ^= matrix->columns[rows.run_bits_ + c] << (64 - matrix->rows);
      rows.steps_[c * dimensions + j] = step;
    }
  }
  return rows;
}

void BinaryRows::fill(u64 first, std::span<double> rows) const {
  const size_t dimensions = points_->dimensions();
  u64 run = first >> run_bits_;
  std::vector<u64> words(dimensions << run_bits_);
  std::vector<u64> column(size_t{1} << run_bits_);
  for (size_t j = 0; j < dimensions; ++j) {
    points_->coordinates[j]->cells(run << run_bits_, kTwoTo64, column);
    for (size_t i = 0; i < column.size(); ++i) words[i * dimensions + j] = column[i];
  }
  for (size_t skipped = first % column.size() * dimensions;; skipped = 0) {
    const size_t count = std::min(words.size() - skipped, rows.size());
    words_to_doubles(std::span(words).subspan(skipped, count), 64, rows.data());
    rows = rows.subspan(count);
    if (rows.empty()) return;
    const u64* step = steps_.data() + static_cast<size_t>(std::countr_zero(++run)) * dimensions;
    for (size_t row = 0; row < words.size(); row += dimensions) {
      for (size_t j = 0; j < dimensions; ++j) words[row + j] ^= step[j];
    }
  }
}

}  // namespace cbs
