// Columns traded for rows between ranks. They go a slab of columns at a time, so that the buffers stay small.
#pragma once

#include <complex>
#include <functional>

#include "support/machine/large_array.hpp"
#include "support/machine/team.hpp"

namespace cbs {

/// For a matrix whose rows and columns are both shared evenly. All ranks of the team call each function together.
class Transposition {
 public:
  using Complex = std::complex<double>;
  /// Writes or reads the whole of one column, which is aligned for vectors.
  using Visit = std::function<void(size_t column, size_t thread, Complex* entries)>;

  Transposition(size_t rows, size_t columns, const Team& team);

  /// This rank's rows, which lie pitch() apart.
  size_t first_row() const { return first_row_; }
  size_t own_rows() const { return end_row_ - first_row_; }
  size_t pitch() const { return pitch_; }

  void columns_to_rows(const Visit& write, Complex* rows) const;
  /// The visit may spoil its column.
  void rows_to_columns(Complex* rows, const Visit& read) const;

 private:
  struct Slab {
    size_t begin;
    size_t width;
  };
  struct Buffers;

  size_t rounds() const;
  Slab slab_of(size_t rank, size_t round) const;
  template <bool kToRows>
  void move_tiles(Slab slab, Complex* rows, Buffers& buffers, const Visit& visit) const;
  template <bool kToRows>
  void trade(size_t round, Complex* rows, Buffers& buffers) const;

  const Team& team_;
  size_t rows_;
  size_t columns_;
  size_t first_row_;
  size_t end_row_;
  size_t pitch_;
  size_t slab_width_;
};

}  // namespace cbs
