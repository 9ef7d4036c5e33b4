#include "sequences/families/lattice.hpp"

#include <algorithm>

#include "sequences/digital.hpp"
#include "sequences/families/construction.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class LatticeFamily final : public Family {
 public:
  LatticeFamily()
      : Family({.name = "lattice",
                .randomization = "shift",
                .is_sequence = false,
                .base_setting = "points",
                .exports = {"c", "cpp", "python", "r", "lattice"}}) {}

  u64 base(const Construction& construction, size_t /*j*/) const override { return construction.lattice.modulus; }
  CoordinatePtr coordinate(const Construction& construction, size_t /*j*/, std::span<const u64> trial) const override {
    return std::make_shared<LatticeCoordinate>(construction.lattice, trial.front());
  }
  u64 size(const Construction& construction) const override {
    return construction.lattice.order == LatticeOrder::radical_inverse ? construction.lattice.modulus : kIndexLimit;
  }

  Settings notes(const Construction& construction) const override {
    if (construction.lattice.order == LatticeOrder::unstated) return {};
    return {{"point-order", construction.lattice.order == LatticeOrder::natural ? "natural" : "radical-inverse"}};
  }
  void complete(Construction& construction, u64 base, const Settings& header) const override {
    if (base < 2) refuse("a lattice has at least 2 points");
    const auto sizes = header.find("points");
    LatticeOrder order = LatticeOrder::unstated;
    if (const auto stated = header.find("point-order")) {
      order = same_name(*stated, "radical-inverse") ? LatticeOrder::radical_inverse : LatticeOrder::natural;
    }
    construction.lattice = sizes ? lattice_shape(parse_sizes(*sizes, 2, kIndexLimit)) : LatticeShape(base, order);
  }
  void complete_list(Construction& construction, std::span<const u64> sizes,
                     std::optional<u64> /*base*/) const override {
    if (sizes.empty()) refuse("the number of points is missing; give it with -n, as in -n 1024");
    construction.lattice = lattice_shape(sizes);
    for (Coefficients& row : construction.coefficients) row.front() %= sizes.back();
  }
  /// Other tools list any residue, and one that is 0 for a small n is still a lattice.
  std::optional<std::string> fault(const Construction& construction, size_t j) const override {
    if (construction.coefficients[j].front() == 0) return std::nullopt;
    return Family::fault(construction, j);
  }
};

}  // namespace

const Family& lattice_family() {
  static const LatticeFamily family;
  return family;
}

LatticeShape::LatticeShape(u64 points, LatticeOrder point_order)
    : modulus(points), order(point_order), prime(prime_of_power(points).value_or(0)) {
  if (order == LatticeOrder::radical_inverse && (prime == 0 || prime > kLargestBase)) {
    refuse("an embedded lattice needs sizes that are powers of one prime, such as 2^10..2^16; {} is none", points);
  }
}

LatticeShape LatticeShape::for_a_part() const {
  const bool embeds = order == LatticeOrder::unstated && prime != 0 && prime != modulus && prime <= kLargestBase;
  return embeds ? LatticeShape(modulus, LatticeOrder::radical_inverse) : *this;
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
  if (shape_.order != LatticeOrder::radical_inverse) {
    auto adding = [&, step = generator_](size_t c) mutable {
      step = c == 0 ? generator_ : std::min(2 * step, 2 * step - n);
      // A sum below n is negative once n is taken off, and its sign says to add n back.
      return [n, less_n = step - n](u64 x) { return x + less_n + (n & (0 - ((x + less_n) >> 63))); };
    };
    return fill_by_doubling(
        first, out, [&](u64 index) { return multiply_mod(index, generator_, n); }, adding);
  }
  if (base() == 2) {
    const auto step = [&](size_t c) { return (n >> 1 >> c) * generator_; };
    const auto at = [&](u64 index) {
      u64 value = 0;
      for (; index != 0; index &= index - 1) value += step(static_cast<size_t>(std::countr_zero(index)));
      return value & (n - 1);
    };
    return fill_by_doubling(first, out, at,
                            [&](size_t c) { return [own = step(c), n](u64 x) { return (x + own) & (n - 1); }; });
  }
  GeneratingMatrix reversal{base(), floor_log(base(), n), {}, 0};
  for (u64 place = n / base(); place > 0; place /= base()) reversal.columns.push_back(place);
  DigitalCoordinate(reversal).numerators(first, out);
  for (u64& value : out) value = multiply_mod(value, generator_, n);
}

}  // namespace cbs
