// Loops over vectors of 106-bit numbers.
#pragma once

#include <array>
#include <span>

#include "support/double_double.hpp"
#include "support/integers.hpp"

namespace cbs {

template <class Double>
struct PairPointer {
  Double* high;
  Double* low;
};
using PairsIn = PairPointer<const double>;
using PairsOut = PairPointer<double>;

/// A cubic in r (d - r), for residues r mod d; the constant term comes first.
template <class Real>
using Cubic = std::array<Real, 4>;

/// out[i] = cubic at the residue units[i] * multiplier mod d.
void evaluate_cubic(const Cubic<DoubleDouble>& cubic, std::span<const u32> units, u64 multiplier, u64 modulus,
                    PairsOut out);
/// target += scale * source * factor, where target may be source.
void multiply_add(PairsOut target, DoubleDouble scale, PairsIn source, PairsIn factor, size_t count);
/// target += scale * source.
void scale_add(PairsOut target, DoubleDouble scale, PairsIn source, size_t count);
DoubleDouble dot_product(PairsIn a, PairsIn b, size_t count);

/// In plain doubles: the sum of values[i] * (cubic at units[i] * multiplier mod d), for d <= 2^30.
double rough_cubic_sum(const Cubic<double>& cubic, std::span<const u32> units, u64 multiplier, u64 modulus,
                       const double* values);
double largest_magnitude(std::span<const double> values);

}  // namespace cbs
