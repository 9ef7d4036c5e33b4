// Polynomial lattices in base 2. The digits of point h are those of the series h(x) q(x) / P(x) in 1/x, for a modulus P
// of degree m and a generator q. Niederreiter (1992), section 4.4. A coordinate with K generators interlaces their
// digits.
#pragma once

#include "sequences/digital.hpp"
#include "sequences/families/family.hpp"

namespace cbs {

inline constexpr size_t kMostInterlaced = 4;

const Family& polynomial_family();

class PolynomialCoordinate final : public DigitalCoordinate {
 public:
  PolynomialCoordinate(u64 modulus, std::span<const u64> generators);

  u64 modulus() const { return modulus_; }
  /// Without those that a search has yet to choose, which stand in a row as 0.
  const std::vector<u64>& generators() const { return generators_; }

 private:
  u64 modulus_;
  std::vector<u64> generators_;
};

/// With 64 digits.
GeneratingMatrix polynomial_matrix(u64 modulus, u64 generator);

/// The matrices that a base-2 coordinate interlaces. Those of a polynomial lattice have all their digits.
std::vector<GeneratingMatrix> components_of(const Coordinate& coordinate);

/// What users type for a modulus of this degree: the number whose bits are its coefficients, in decimal or in binary.
u64 parse_modulus(std::string_view text, size_t degree);

}  // namespace cbs
