#include "sequences/families/halton.hpp"

#include "sequences/digital.hpp"
#include "sequences/families/construction.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

class HaltonFamily final : public Family {
 public:
  HaltonFamily() : Family({.name = "halton", .permutes_digits = true, .exports = {"c", "cpp", "python", "r"}}) {}

  u64 base(const Construction& /*construction*/, size_t j) const override { return nth_prime(j); }
  CoordinatePtr coordinate(const Construction& /*construction*/, size_t j, std::span<const u64> trial) const override {
    return halton_coordinate(nth_prime(j), static_cast<u32>(trial.front()));
  }
};

}  // namespace

const Family& halton_family() {
  static const HaltonFamily family;
  return family;
}

CoordinatePtr halton_coordinate(u32 base, u32 factor) {
  return digital_coordinate(square_matrix(base, [&](size_t row, size_t column) { return row == column ? factor : 0; }));
}

CoordinatePtr permuted_halton_coordinate(std::vector<u32> permutation) {
  const auto base = static_cast<u32>(permutation.size());
  const size_t digits = full_precision(base);
  return formula_coordinate(base, power(base, digits), [=, permutation = std::move(permutation)](u64 index) {
    u64 numerator = 0;
    for (size_t r = 0; r < digits; ++r, index /= base) numerator = numerator * base + permutation[index % base];
    return numerator;
  });
}

std::vector<u32> faure92_permutation(u32 base) {
  if (base == 1) return {0};
  const u32 half = base / 2;
  const std::vector<u32> smaller = faure92_permutation(half);
  std::vector<u32> permutation;
  for (const u32 parity : {0U, 1U}) {
    for (const u32 entry : smaller) permutation.push_back(2 * entry + parity);
  }
  if (base % 2 == 1) {
    // An odd base makes room for a fixed point in the middle.
    for (u32& entry : permutation) entry += entry >= half ? 1 : 0;
    permutation.insert(permutation.begin() + half, half);
  }
  return permutation;
}

std::vector<u32> offset_permutation(u32 base) {
  std::vector<u32> permutation = faure92_permutation(base);
  for (u32& entry : permutation) entry = (entry + (base + 1) / 2) % base;
  return permutation;
}

}  // namespace cbs
