// Sobol' sequences. A polynomial of degree d leaves d direction numbers free, so each coordinate takes the next unused
// primitive one that frees every column of the largest size.
#include <set>

#include "criteria/profiles/variance_settings.hpp"
#include "search/spaces/search_space.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/sobol.hpp"
#include "support/numbers/random.hpp"

namespace cbs {
namespace {

class SobolSpace final : public SearchSpace {
 public:
  explicit SobolSpace(size_t columns)
      : SearchSpace({.slots = columns + 1,
                     .first_slot = std::min<size_t>(2, columns),
                     .first_coordinate = 1,
                     .has_multiples = false,
                     .default_criterion = "variance",
                     .net_base = 2}),
        columns_(columns) {}

  Construction blank() const override { return {&sobol_family(), 0, {}, {}}; }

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

  Candidates candidates(const Construction& /*so_far*/, const Step& step, size_t /*end*/) const override {
    return Candidates::coprime_to({2}, (u64{1} << step.slot) - 1, {});
  }

  double candidate_count(const Step& step) const override { return static_cast<double>(u64{1} << step.slot) / 2; }

 private:
  size_t columns_;
};

}  // namespace

std::unique_ptr<SearchSpace> read_sobol_space(const SpaceInput& input) {
  require_whole_nets(input.sample, "a Sobol' search");
  return std::make_unique<SobolSpace>(floor_log(2, input.sample.largest()));
}

}  // namespace cbs
