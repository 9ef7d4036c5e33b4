#include "sequences/families/faure.hpp"

#include <algorithm>

#include "sequences/families/construction.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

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

class FaureFamily : public Family {
 public:
  using Family::Family;

  u64 base(const Construction& construction, size_t /*j*/) const override { return construction.common_base; }
  CoordinatePtr coordinate(const Construction& construction, size_t j, std::span<const u64> trial) const override {
    return toeplitz_faure_coordinate(construction.common_base, j, std::vector<u32>(trial.begin(), trial.end()));
  }

  std::optional<size_t> promised_slots(const Settings& header) const override {
    const auto diagonals = header.find("diagonals");
    return diagonals ? std::optional(parse_count(*diagonals, "the table's 'diagonals'", 1, 64)) : std::nullopt;
  }
  /// So that a table without settings can tell that columns are lost.
  Settings notes(const Construction& construction) const override {
    const size_t slots = construction.coefficients.front().size();
    return slots == 1 ? Settings() : Settings{{"diagonals", std::to_string(slots)}};
  }

  void complete(Construction& construction, u64 base, const Settings& /*header*/) const override {
    construction.common_base = faure_base(construction.coefficients.size(), base);
  }
  void complete_list(Construction& construction, std::span<const u64> /*sizes*/,
                     std::optional<u64> base) const override {
    construction.common_base = faure_base(construction.coefficients.size(), base);
  }
};

class TriangularFaureFamily final : public FaureFamily {
 public:
  using FaureFamily::FaureFamily;

  CoordinatePtr coordinate(const Construction& construction, size_t j, std::span<const u64> trial) const override {
    return faure_coordinate(construction.common_base, j, [&](size_t r, size_t c) {
      const size_t slot = triangular_row_start(r) + (r - c);
      return static_cast<u32>(slot < trial.size() ? trial[slot] : (r == c ? trial.front() : 0));
    });
  }

  std::optional<size_t> promised_slots(const Settings& header) const override {
    const auto rows = FaureFamily::promised_slots(header);
    return rows ? std::optional(triangular_row_start(*rows)) : std::nullopt;
  }
  Settings notes(const Construction& construction) const override {
    size_t rows = 1;
    while (triangular_row_start(rows + 1) <= construction.coefficients.front().size()) ++rows;
    return {{"diagonals", std::to_string(rows)}};
  }

  std::optional<std::string> fault(const Construction& construction, size_t j) const override {
    const Coefficients& row = construction.coefficients[j];
    for (size_t r = 1; triangular_row_start(r) < row.size(); ++r) {
      if (row[triangular_row_start(r)] == 0)
        return fmt::format("entry_{} lies on the diagonal, and must not be 0", triangular_row_start(r));
    }
    return Family::fault(construction, j);
  }
};

}  // namespace

const Family& faure_family() {
  static const FaureFamily family({.name = "faure",
                                   .further_columns = "diagonal_",
                                   .base_setting = "base",
                                   .exports = {"c", "cpp", "python", "r"}});
  return family;
}

const Family& triangular_faure_family() {
  // A name of its own, so that no reader takes its factors for the whole matrices.
  static const TriangularFaureFamily family(
      {.name = "faure-triangular", .further_columns = "entry_", .base_setting = "base", .exports = {"dnet"}});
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
