#include "sequences/row_space.hpp"

namespace cbs {
namespace {

template <class Space>
size_t rank_in(Space space, std::span<const GeneratingMatrix* const> matrices, size_t columns) {
  for (const GeneratingMatrix* matrix : matrices) {
    for (size_t l = 0; l < matrix->rows && space.rank() < columns; ++l) space.add(space.row_of(*matrix, l));
  }
  return space.rank();
}

}  // namespace

u64 binary_row(const GeneratingMatrix& matrix, size_t l, size_t columns) {
  u64 row = 0;
  for (size_t c = 0; c < std::min(columns, matrix.columns.size()) && l < matrix.rows; ++c)
    row |= (matrix.columns[c] >> (matrix.rows - 1 - l) & 1) << c;
  return row;
}

PrimeRowSpace::Row PrimeRowSpace::row_of(const GeneratingMatrix& matrix, size_t l) const {
  Row row{};
  if (l >= matrix.rows) return row;
  const auto place = static_cast<u64>(power(base_, matrix.rows - 1 - l));
  for (size_t c = 0; c < std::min(columns_, matrix.columns.size()); ++c)
    row[c] = static_cast<u32>(matrix.columns[c] / place % base_);
  return row;
}

bool PrimeRowSpace::add(Row row) {
  // Scaling the row by each pivot spares the inverses, and leaves its span as it is.
  for (const auto& [pivot, known] : basis_) {
    if (row[pivot] == 0) continue;
    const u64 taken = base_ - row[pivot];
    for (size_t c = 0; c < columns_; ++c)
      row[c] = static_cast<u32>((u64{known[pivot]} * row[c] + taken * known[c]) % base_);
  }
  size_t pivot = 0;
  while (pivot < columns_ && row[pivot] == 0) ++pivot;
  if (pivot < columns_) basis_.emplace_back(pivot, row);
  return pivot < columns_;
}

size_t joint_rank(std::span<const GeneratingMatrix* const> matrices, size_t columns) {
  const u32 base = matrices.front()->base;
  return base == 2 ? rank_in(BinaryRowSpace(columns), matrices, columns)
                   : rank_in(PrimeRowSpace(base, columns), matrices, columns);
}

}  // namespace cbs
