#include <algorithm>

#include "search/spaces/search_space.hpp"
#include "sequences/families/faure.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

class FaureSpace final : public SearchSpace {
 public:
  FaureSpace(u32 base, size_t diagonals) : base_(base), diagonals_(diagonals) {}

  Construction blank() const override { return {&faure_family(), base_, {}, {}}; }
  size_t slots() const override { return diagonals_; }

  /// Only the main diagonal must be non-zero for the matrix to be invertible.
  std::vector<u64> candidates(const Construction& /*so_far*/, const Step& step, size_t /*end*/) const override {
    return candidates_between(step.slot == 0 ? 1 : 0, base_);
  }

 private:
  u32 base_;
  size_t diagonals_;
};

}  // namespace

std::unique_ptr<SearchSpace> read_faure_space(const SpaceInput& input) {
  SettingsReader& settings = input.settings;
  std::optional<u64> requested;
  if (const auto text = settings.take("base")) requested = parse_count(*text, "--base", 2, kLargestBase);
  const u32 base = faure_base(input.dimensions, requested);
  settings.record("base", std::to_string(base));

  const std::string matrix = settings.word("matrix", "diagonal");
  if (matrix == "diagonal") return std::make_unique<FaureSpace>(base, 1);
  if (matrix != "toeplitz") refuse("--matrix must be diagonal or toeplitz, not {}", quote(matrix));
  // One diagonal per digit of the indices, and one more to place the points inside their finest cells.
  const size_t digits = digit_count(base, input.sample.start + input.sample.largest() - 1);
  const size_t most = full_precision(base);
  return std::make_unique<FaureSpace>(base, settings.count("diagonals", std::min(digits + 1, most), 1, most));
}

}  // namespace cbs
