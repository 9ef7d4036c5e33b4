#include "sequences/lattice.hpp"

#include <algorithm>

#include "sequences/digital.hpp"
#include "sequences/input_error.hpp"
#include "sequences/primes.hpp"

namespace cbs {

LatticeShape::LatticeShape(u64 points, LatticeOrder point_order)
    : modulus(points), order(point_order), prime(prime_of_power(points).value_or(0)) {
  if (order == LatticeOrder::radical_inverse && (prime == 0 || prime > kLargestBase)) {
    refuse("an embedded lattice needs sizes that are powers of one prime, such as 2^10..2^16; {} is none", points);
  }
}

LatticeShape lattice_shape(std::span<const u64> sizes) {
  const LatticeShape shape(sizes.back(), sizes.size() > 1 ? LatticeOrder::radical_inverse : LatticeOrder::natural);
  for (const u64 size : sizes) {
    if (shape.modulus % size != 0) {
      refuse("the sizes of an embedded lattice must all be powers of {}, and {} is not", shape.prime, size);
    }
  }
  return shape;
}

LatticeCoordinate::LatticeCoordinate(const LatticeShape& shape, u64 generator)
    : Coordinate(shape.prime != 0 && shape.prime <= kLargestBase ? static_cast<u32>(shape.prime) : 2, shape.modulus),
      shape_(shape),
      generator_(generator % shape.modulus) {}

void LatticeCoordinate::numerators(u64 first, std::span<u64> out) const {
  const u64 n = shape_.modulus;
  if (shape_.order == LatticeOrder::natural) {
    u64 value = multiply_mod(first, generator_, n);
    for (u64& numerator : out) {
      numerator = value;
      value = std::min(value + generator_, value + generator_ - n);
    }
    return;
  }
  GeneratingMatrix reversal{base(), floor_log(base(), n), {}, 0};
  for (u64 place = n / base(); place > 0; place /= base()) reversal.columns.push_back(place);
  DigitalCoordinate(reversal).numerators(first, out);
  for (u64& value : out) value = base() == 2 ? (value * generator_) & (n - 1) : multiply_mod(value, generator_, n);
}

}  // namespace cbs
