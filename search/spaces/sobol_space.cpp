// Sobol' sequences. A polynomial of degree d leaves d direction numbers free, so each coordinate takes the next unused
// primitive one that frees every column of the largest size.
#include <bit>
#include <set>

#include "search/spaces/search_space.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/sobol.hpp"
#include "support/input_error.hpp"
#include "support/random.hpp"

namespace cbs {
namespace {

constexpr size_t kMostSearchedColumns = 26;

class SobolSpace final : public SearchSpace {
 public:
  explicit SobolSpace(size_t columns) : columns_(columns) {}

  Construction blank() const override { return {&sobol_family(), 0, {}, {}}; }
  size_t slots() const override { return columns_ + 1; }
  size_t first_slot() const override { return std::min<size_t>(2, columns_); }
  size_t first_coordinate() const override { return 1; }
  bool has_multiples() const override { return false; }
  std::string_view default_criterion() const override { return "variance"; }

  /// A kept row with the polynomial 0 has direction numbers only, and is given one.
  Construction initial(size_t dimensions, std::vector<Coefficients> kept) const override {
    if (kept.empty()) kept = {{1}};
    kept.resize(dimensions, {0});
    std::set<u64> used;
    for (const Coefficients& row : kept) used.insert(row.front());
    const std::vector<u64> polynomials = primitive_polynomials(columns_, dimensions);
    auto next = polynomials.begin();
    for (Coefficients& row : kept) {
      if (row.front() != 0) continue;
      while (used.contains(*next)) ++next;
      row.front() = *next++;
      // Numbers that no size decides are scattered, since equal ones would make coordinates alike at larger sizes.
      row.resize(std::min(row.size(), degree_of(row.front()) + 1));
      while (row.size() <= degree_of(row.front()))
        row.push_back(2 * RandomKey(row.front())[row.size()].below(u64{1} << (row.size() - 1)) + 1);
    }
    return {&sobol_family(), 0, {}, std::move(kept)};
  }

  std::vector<u64> candidates(const Construction& /*so_far*/, const Step& step, size_t /*end*/) const override {
    std::vector<u64> odd = candidates_between(0, u64{1} << (step.slot - 1));
    for (u64& number : odd) number = 2 * number + 1;
    return odd;
  }

  double candidate_count(const Step& step) const override { return static_cast<double>(u64{1} << step.slot) / 2; }

 private:
  size_t columns_;
};

}  // namespace

std::unique_ptr<SearchSpace> read_sobol_space(const SpaceInput& input) {
  for (const u64 size : input.sample.sizes) {
    if (std::has_single_bit(size)) continue;
    refuse("Sobol' points are searched at powers of 2, and {} is none; try -n {}, or a range such as 2^8..2^16", size,
           std::bit_ceil(size));
  }
  if (input.sample.start != 0) refuse("Sobol' points are searched from the origin; leave out --start");
  const size_t columns = floor_log(2, input.sample.largest());
  if (columns > kMostSearchedColumns)
    refuse("-n must be at most 2^{} in a Sobol' search; the sequence goes on past it", kMostSearchedColumns);
  return std::make_unique<SobolSpace>(columns);
}

}  // namespace cbs
