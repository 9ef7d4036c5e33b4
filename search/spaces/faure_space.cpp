#include <algorithm>
#include <mutex>

#include "search/spaces/faure_start.hpp"
#include "search/spaces/search_space.hpp"
#include "sequences/families/faure.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class FaureSpace final : public SearchSpace {
 public:
  FaureSpace(u32 base, size_t diagonals) : SearchSpace({.slots = diagonals, .net_base = base}), base_(base) {}

  Construction blank() const override { return {&faure_family(), base_, {}, {}}; }

  /// Only the main diagonal must be non-zero for the matrix to be invertible.
  Candidates candidates(const Construction& /*so_far*/, const Step& step, size_t /*end*/) const override {
    return candidates_between(step.slot == 0 ? 1 : 0, base_);
  }

 private:
  u32 base_;
};

class TriangularSpace final : public SearchSpace {
 public:
  /// It goes slot by slot, since a pair's worst cells depend on the first diagonal entry of one coordinate over the
  /// second
  /// of the other.
  TriangularSpace(u32 base, size_t rows, size_t index_digits)
      : SearchSpace(
            {.slots = triangular_row_start(rows), .has_multiples = false, .goes_slot_by_slot = true, .net_base = base}),
        base_(base),
        rows_(rows),
        index_digits_(index_digits) {}

  Construction blank() const override { return {&triangular_faure_family(), base_, {}, {}}; }

  Construction initial(size_t dimensions, std::vector<Coefficients> kept) const override {
    std::call_once(started_, [&] { diagonals_ = leading_diagonals(base_); });
    for (size_t j = kept.size(); j < dimensions; ++j)
      kept.emplace_back(diagonals_[j].begin(), diagonals_[j].begin() + std::min<size_t>(rows_, 2));
    Construction construction = SearchSpace::initial(dimensions, std::move(kept));
    for (Coefficients& row : construction.coefficients) {
      for (size_t r = 1; r < rows_; ++r) row[triangular_row_start(r)] = std::max<u64>(row[triangular_row_start(r)], 1);
    }
    return construction;
  }

  Candidates candidates(const Construction& so_far, const Step& step, size_t /*end*/) const override {
    const auto [row, column] = place_of(step.slot);
    if (column >= index_digits_) return std::vector{so_far.coefficients[step.j][step.slot]};
    return candidates_between(row == column ? 1 : 0, base_);
  }
  double candidate_count(const Step& step) const override {
    return place_of(step.slot).second >= index_digits_ ? 1 : base_;
  }

  /// The later entries seldom change the worst cells, so many of their candidates tie and are counted in full.
  double relative_work(const Step& step) const override { return step.slot > 1 && candidate_count(step) > 1 ? 4 : 1; }

 private:
  static std::pair<size_t, size_t> place_of(size_t slot) {
    size_t row = 0;
    while (triangular_row_start(row + 1) <= slot) ++row;
    return {row, row - (slot - triangular_row_start(row))};
  }

  u32 base_;
  size_t rows_;
  size_t index_digits_;             // columns past these meet only zeros
  mutable std::once_flag started_;  // on first use, since reading settings must be quick
  mutable std::vector<std::array<u64, 2>> diagonals_;
};

}  // namespace

std::unique_ptr<SearchSpace> read_faure_space(const SpaceInput& input) {
  SettingsReader& settings = input.settings;
  std::optional<u64> requested;
  if (const auto text = settings.take("base")) requested = parse_count(*text, "--base", 2, kLargestBase);
  const u32 base = faure_base(input.dimensions, requested);
  settings.record("base", std::to_string(base));

  const std::string matrix =
      settings.word("matrix", settings.given().find("family") == "faure-triangular" ? "triangular" : "diagonal");
  if (matrix == "diagonal") return std::make_unique<FaureSpace>(base, 1);
  if (matrix != "toeplitz" && matrix != "triangular")
    refuse("--matrix must be diagonal, toeplitz or triangular, not {}", quote(matrix));
  // One diagonal per digit of the indices, and one more to place the points inside their finest cells.
  const size_t digits = digit_count(base, input.sample.start + input.sample.largest() - 1);
  const size_t most = full_precision(base);
  const size_t rows = settings.count("diagonals", std::min(digits + 1, most), 1, most);
  if (matrix == "triangular") return std::make_unique<TriangularSpace>(base, rows, digits);
  return std::make_unique<FaureSpace>(base, rows);
}

}  // namespace cbs
