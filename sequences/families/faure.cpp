#include "sequences/families/faure.hpp"

#include <algorithm>

#include "sequences/families/construction.hpp"
#include "support/input_error.hpp"
#include "support/primes.hpp"

namespace cbs {
namespace {

/// Column c of P^j holds the coefficients of (x + j)^c.
std::vector<Digits> pascal_columns(u32 base, size_t j) {
  std::vector<Digits> columns(full_precision(base));
  columns[0][0] = 1;
  for (size_t c = 1; c < columns.size(); ++c) {
    for (size_t r = 0; r <= c; ++r) {
      columns[c][r] = static_cast<u32>((columns[c - 1][r] * j + (r > 0 ? columns[c - 1][r - 1] : 0)) % base);
    }
  }
  return columns;
}

class FaureFamily final : public Family {
 public:
  FaureFamily()
      : Family({.name = "faure",
                .further_columns = "diagonal_",
                .base_setting = "base",
                .exports = {"c", "cpp", "python", "r"}}) {}

  u64 base(const Construction& construction, size_t /*j*/) const override { return construction.common_base; }
  CoordinatePtr coordinate(const Construction& construction, size_t j, std::span<const u64> trial) const override {
    return toeplitz_faure_coordinate(construction.common_base, j, std::vector<u32>(trial.begin(), trial.end()));
  }

  void complete(Construction& construction, u64 base, const Settings& /*header*/) const override {
    construction.common_base = faure_base(construction.coefficients.size(), base);
  }
  void complete_list(Construction& construction, std::span<const u64> /*sizes*/,
                     std::optional<u64> base) const override {
    construction.common_base = faure_base(construction.coefficients.size(), base);
  }
};

}  // namespace

const Family& faure_family() {
  static const FaureFamily family;
  return family;
}

CoordinatePtr faure_coordinate(u32 base, size_t j, const MatrixEntry& lower) {
  const std::vector<Digits> pascal = pascal_columns(base, j);
  const DigitMap left(square_matrix(base, [&](size_t r, size_t c) { return c <= r ? lower(r, c) : 0; }));
  return digital_coordinate(left.after(square_matrix(base, [&](size_t r, size_t c) { return pascal[c][r]; })));
}

CoordinatePtr toeplitz_faure_coordinate(u32 base, size_t j, std::span<const u32> diagonals) {
  return faure_coordinate(base, j, [&](size_t r, size_t c) { return r - c < diagonals.size() ? diagonals[r - c] : 0; });
}

CoordinatePtr tezuka_faure_coordinate(u32 base, size_t j) {
  const std::vector<Digits> pascal = pascal_columns(base, j);
  return faure_coordinate(base, j, [&](size_t r, size_t c) { return pascal[r][c]; });
}

u32 faure_base(size_t least, std::optional<u64> requested) {
  if (!requested) return static_cast<u32>(prime_at_least(least));
  if (*requested > kLargestBase) refuse("a Faure base must be at most {}, not {}", kLargestBase, *requested);
  if (!is_prime(*requested)) {
    refuse("the Faure base {} is not prime; the next that fits is {}", *requested,
           prime_at_least(std::max<u64>(*requested, least)));
  }
  if (*requested < least) {
    refuse("the Faure base {} is too small for so many dimensions; use base {} or more, or fewer dimensions",
           *requested, prime_at_least(least));
  }
  return static_cast<u32>(*requested);
}

}  // namespace cbs
