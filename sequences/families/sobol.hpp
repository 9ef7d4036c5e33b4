// Sobol' sequences in natural order, not Gray-code order.
#pragma once

#include <vector>

#include "sequences/families/construction.hpp"

namespace cbs {

/// A coordinate's coefficients are its polynomial, as a binary number, and as many m_c as the degree. The polynomial 1
/// gives the van der Corput sequence.
const Family& sobol_family();

/// A row of a Joe-Kuo file.
struct SobolRow {
  size_t degree = 0;
  /// The polynomial's coefficients without the first and the last.
  u64 inner = 0;
  /// m_1, ..., m_degree.
  std::vector<u64> initial;
};

SobolRow sobol_row(std::span<const u64> coefficients);
CoordinatePtr sobol_coordinate(const SobolRow& row);

/// Joe and Kuo's (2008) numbers, as far as Boost holds them.
size_t joe_kuo_dimensions();
Construction joe_kuo_numbers(size_t dimensions);

/// The irreducible Sobol'-Niederreiter sequence of Faure and Lemieux (2019). Coordinate j takes the j-th irreducible
/// polynomial p, of degree e, and row q e + u of its matrix is the Laurent expansion of x^(e-1-u) / p^(q+1).
PointSet sobol_niederreiter_points(size_t dimensions);

/// m_1, ..., m_count of a coordinate whose matrix is upper triangular, in base 2.
std::vector<u64> direction_numbers_of(const Coordinate& coordinate, size_t count);

}  // namespace cbs
