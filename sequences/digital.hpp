// One coordinate of a digital sequence: with a the digits of the index, least significant first, the digits of the
// point are C a + shift (mod b), most significant first. Niederreiter (1992), chapter 4.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "sequences/point_set.hpp"

namespace cbs {

using Digits = std::array<u32, 64>;

/// The `count` digits of a numerator over base^count, most significant first, and back.
Digits to_digits(u64 numerator, u32 base, size_t count);
u64 from_digits(const Digits& digits, u32 base, size_t count);

struct GeneratingMatrix {
  u32 base = 2;
  size_t rows = 0;
  /// Each column, and the shift, as a numerator over base^rows.
  std::vector<u64> columns;
  u64 shift = 0;
  /// Its rows come from so many matrices in turn, and a randomization that keeps them apart keeps its order.
  size_t interlacing = 1;
};

using MatrixEntry = std::function<u32(size_t row, size_t column)>;

/// A square matrix with as many digits as 64 bits hold.
GeneratingMatrix square_matrix(u32 base, const MatrixEntry& entry);

/// The map x -> left x + shift on the digits of a numerator over base^left.rows. Missing digits count as zeros.
class DigitMap {
 public:
  explicit DigitMap(GeneratingMatrix left);
  u64 operator()(u64 numerator) const;
  /// The matrix whose points are the images of the points of `right`.
  GeneratingMatrix after(const GeneratingMatrix& right) const;

 private:
  u64 apply(u64 numerator, u64 shift) const;

  GeneratingMatrix left_;
  std::vector<u32> entries_;  // column by column; unused in base 2
};

/// Indices wrap around after base^columns.
class DigitalCoordinate : public Coordinate {
 public:
  explicit DigitalCoordinate(GeneratingMatrix matrix);
  const GeneratingMatrix& matrix() const { return matrix_; }
  void numerators(u64 first, std::span<u64> out) const final;

 private:
  void binary_numerators(u64 first, std::span<u64> out) const;

  GeneratingMatrix matrix_;
  /// A step that carries into index digit c adds 1 to digits 0..c (mod b), so it adds the sum of those columns.
  /// Trailing zeros are dropped, which makes a Halton step touch one digit.
  std::vector<std::vector<u32>> steps_;
  std::vector<u64> place_values_;
  /// For the vector kernel, if a step changes many digits.
  std::vector<double> dense_digits_;
};

CoordinatePtr digital_coordinate(GeneratingMatrix matrix);
/// Null unless the coordinate is digital.
const GeneratingMatrix* matrix_of(const Coordinate& coordinate);

/// The net of base^columns points.
PointSet digital_net(const std::vector<GeneratingMatrix>& matrices);

}  // namespace cbs
