#include "sequences/families/scramble.hpp"

#include <bit>

#include "sequences/digital.hpp"
#include "support/numbers/random.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

class ScrambleFamily final : public Family {
 public:
  ScrambleFamily()
      : Family({.name = "scramble",
                .first_column = "searched_rows",
                .further_columns = "row_",
                .is_scramble = true,
                .exports = {"dnet"}}) {}

  u64 base(const Construction& /*construction*/, size_t /*j*/) const override { return 2; }
  u64 size(const Construction& construction) const override { return construction.net->size; }
  Settings notes(const Construction& construction) const override { return {{"net", construction.net->name}}; }
  std::optional<size_t> promised_slots(const Settings& /*header*/) const override { return kScrambleRows + 1; }

  CoordinatePtr coordinate(const Construction& construction, size_t j, std::span<const u64> trial) const override {
    GeneratingMatrix left{2, 64, std::vector<u64>(64), 0};
    for (size_t l = 0; l < 64; ++l) {
      for (u64 row = scattered_row(j, l) ^ (l + 1 < trial.size() ? trial[l + 1] : 0); row != 0; row &= row - 1)
        left.columns[static_cast<size_t>(std::countr_zero(row))] |= u64{1} << (63 - l);
    }
    return digital_coordinate(DigitMap(std::move(left)).after(*matrix_of(*construction.net->coordinate(j))));
  }

  std::optional<std::string> fault(const Construction& construction, size_t j) const override {
    const Coefficients& row = construction.coefficients[j];
    if (j >= construction.net->dimensions)
      return fmt::format("its net has only {} dimensions", construction.net->dimensions);
    if (row.front() > kScrambleRows || row.size() > kScrambleRows + 1)
      return fmt::format("at most {} rows are searched", kScrambleRows);
    for (size_t a = 1; a < row.size(); ++a) {
      if (a > row.front() && row[a] != 0) return fmt::format("row_{} is past the searched rows, and must be 0", a);
      if (row[a] >> (a - 1) != 0) return fmt::format("row_{} must be below 2^{}", a, a - 1);
    }
    return std::nullopt;
  }
};

}  // namespace

const Family& scramble_family() {
  static const ScrambleFamily family;
  return family;
}

u64 scattered_row(size_t j, size_t l) {
  // Tables depend on these bits. The key is no seed's that a user would type.
  constexpr RandomKey kScattered(0x736372616d626c65);
  const u64 diagonal = u64{1} << l;
  return diagonal | (kScattered[j][l].bits() & (diagonal - 1));
}

}  // namespace cbs
