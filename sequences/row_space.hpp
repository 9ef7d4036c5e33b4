// The ranks of the rows of generating matrices, over a prime field.
#pragma once

#include <algorithm>

#include "sequences/digital.hpp"

namespace cbs {

/// Row l of a base-2 matrix over its first columns, with column c in bit c. Zero past the last row.
u64 binary_row(const GeneratingMatrix& matrix, size_t l, size_t columns);

/// Rows are added one by one, and the latest can be taken out again.
class BinaryRowSpace {
 public:
  using Row = u64;

  explicit BinaryRowSpace(size_t columns = 64) : columns_(columns) {}

  Row row_of(const GeneratingMatrix& matrix, size_t l) const { return binary_row(matrix, l, columns_); }
  /// What is left of a row once all that the space can explain is taken out.
  Row reduced(Row row) const {
    for (size_t i = 0; i < rank_; ++i) row = std::min(row, row ^ basis_[i]);
    return row;
  }
  /// False if it is in the space already.
  bool add(Row row) {
    row = reduced(row);
    if (row != 0) basis_[rank_++] = row;
    return row != 0;
  }
  size_t rank() const { return rank_; }
  void shrink_to(size_t rank) { rank_ = rank; }

 private:
  size_t columns_;
  size_t rank_ = 0;
  std::array<u64, 64> basis_{};
};

/// The same in any prime base.
class PrimeRowSpace {
 public:
  using Row = Digits;

  PrimeRowSpace(u32 base, size_t columns) : base_(base), columns_(columns) {}

  Row row_of(const GeneratingMatrix& matrix, size_t l) const;
  bool add(Row row);
  size_t rank() const { return basis_.size(); }
  void shrink_to(size_t rank) { basis_.resize(rank); }

 private:
  u32 base_;
  size_t columns_;
  std::vector<std::pair<size_t, Row>> basis_;  // each with its pivot
};

/// Of all the rows of these matrices together, over their first columns. b to this power is the number of distinct
/// points.
size_t joint_rank(std::span<const GeneratingMatrix* const> matrices, size_t columns);

}  // namespace cbs
