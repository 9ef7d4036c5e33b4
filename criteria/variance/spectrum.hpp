// Functions of the index of a base-2 net, held as their Walsh coefficients.
//
// A coordinate's factor phi has the coefficient (1 - R) R^l / 2^l at each sum of row l of its matrix and any earlier
// rows. A product of factors is a convolution of such arrays, and its mean over the points is its coefficient at 0. No
// term is negative, so a variance of 2^-60 keeps all its digits, where a sum over the points would cancel them.
#pragma once

#include <span>
#include <vector>

#include "criteria/profiles/levels.hpp"
#include "sequences/digital.hpp"
#include "support/machine/aligned.hpp"

namespace cbs {

/// The rows of a matrix, first digit first, over its first columns. Column 0 is the highest bit.
using BinaryRows = std::vector<u32>;

/// Without the rows of zeros at the end.
BinaryRows binary_rows(const GeneratingMatrix& matrix, size_t columns);

/// The coefficients over the first 2^m points, for every m up to the number of columns.
class Spectrum {
 public:
  /// All zero.
  explicit Spectrum(size_t columns) : columns_(columns), values_(size_t{2} << columns) {}

  std::span<const double> at(size_t m) const { return {values_.data() + (size_t{1} << m), size_t{1} << m}; }

  void clear();
  /// Becomes the factor of a coordinate.
  void set_to_factor(const BinaryRows& rows, Levels levels);
  /// this = keep * (this + scale * other).
  void add(double scale, const Spectrum& other, double keep);
  /// this = keep * (this + scale * other * the coordinate's factor). `other` may be this.
  void add_product(double scale, const Spectrum& other, const BinaryRows& rows, Levels levels, double keep);

  /// The mean over the first 2^m points of the product of the two functions.
  double mean_product(const Spectrum& other, size_t m) const;

 private:
  double* finest() { return values_.data() + (size_t{1} << columns_); }
  /// Half the points cannot tell the last column's two values apart, so neighbouring coefficients add up.
  void fold();

  size_t columns_;
  Aligned<double> values_;
};

}  // namespace cbs
