// A candidate's leading bits, without a division. In every family, its digits are d = L y mod b: y are the digits of
// the coordinate with factor 1 (a lattice has one digit, in base n), and L is the Toeplitz matrix of its coefficients.
// Then floor(2^bits x) follows from the last digit upwards, as v <- floor((2^bits d + v) / b).
//
// Every number is a whole one held in floating point. floor((x + 1/2) * (1/b)) is the exact quotient while x stays
// three bits under the significand's range. A lattice that is too large for that has a loop in fixed point.
#pragma once

#include <span>

#include "sequences/point_set.hpp"
#include "support/machine/aligned.hpp"

namespace cbs {

class DigitProduct {
 public:
  /// `unit` has factor 1, and a power of `base` as its denominator.
  DigitProduct(const Coordinate& unit, u64 base, u64 start, size_t points, size_t threads);

  u64 base() const { return wide_.base; }
  bool is_lattice() const { return wide_.precision == 1; }
  /// Of the unit.
  double leading_digit(size_t point) const { return wide_.digits[point]; }

  /// Whether find_cells is exact for this many cells and coefficients.
  bool reaches(u64 cells, size_t coefficients) const;

  /// The cells, of at most 2^31, of the first `points`. If there are 2^bits, they stand at the top of each word, as
  /// leading bits. `out` is aligned and padded.
  void find_cells(std::span<const u64> coefficients, u64 cells, size_t points, u32* out) const;

  template <class Real>
  struct Rows {
    Aligned<Real> digits;
    size_t count = 0;
    size_t stride = 0;
    /// Digits past this many are cut off, as they are in the coordinate itself.
    size_t precision = 0;
    u64 base = 0;
  };

 private:
  double largest_term(u64 cells, size_t coefficients) const;

  Rows<double> wide_;
  Rows<float> narrow_;  // twice the lanes, where the base is small enough
};

}  // namespace cbs
