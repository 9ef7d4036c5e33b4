// The columns of a design: the generators that are coprime to n, then the others, and then exchanges.
#include <algorithm>

#include "search/spaces/search_space.hpp"
#include "sequences/families/design.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

u64 lattice_generators(u64 n) { return ceil_div(totient(n), 2); }

/// A column that is no lattice's costs n^2, and its exchanges n^3. Both gain the less, the larger n is, and the further
/// d is past n. Seeded designs depend on these limits.
size_t most_searched(u64 n) {
  constexpr u64 kMostWithExchanges = 128;
  constexpr u64 kMostWithPairs = 512;
  if (n <= kMostWithExchanges) return n + 32;
  return n <= kMostWithPairs ? n / 2 : lattice_generators(n);
}

class DesignSpace final : public SearchSpace {
 public:
  DesignSpace(u64 n, size_t dimensions)
      : SearchSpace({.has_multiples = false,
                     .default_criterion = "design",
                     .last_coordinate = most_searched(n) - 1,
                     .has_exchanges = std::min(dimensions, most_searched(n)) > n / 2,
                     .has_own_arithmetic = std::min(dimensions, most_searched(n)) > lattice_generators(n)}),
        n_(n) {}

  Construction blank() const override { return blank_design(n_); }

  Construction initial(size_t dimensions, std::vector<Coefficients> kept) const override {
    Construction design = blank();
    design.coefficients = std::move(kept);
    design.coefficients.resize(dimensions, {1});
    for (Coefficients& row : design.coefficients) row.resize(traits.has_exchanges ? 1 + n_ : 1);
    return design;
  }

  Candidates candidates(const Construction& so_far, const Step& step, size_t /*end*/) const override {
    if (step.j == 0 || step.j >= n_ / 2) return std::vector<u64>{step.j == 0 ? 1U : 0U};
    std::vector<u64> used;
    for (const Coefficients& row : std::span(so_far.coefficients).first(step.j)) used.push_back(row.front());
    std::ranges::sort(used);
    return Candidates::coprime_to(step.j < lattice_columns_ ? primes_ : std::vector<u64>(), n_ / 2, used);
  }

  double candidate_count(const Step& step) const override {
    if (step.j == 0 || step.j >= n_ / 2) return 1;
    return static_cast<double>((step.j < lattice_columns_ ? lattice_columns_ : n_ / 2) - step.j);
  }

 private:
  u64 n_;
  u64 lattice_columns_ = lattice_generators(n_);
  std::vector<u64> primes_ = prime_factors(n_);
};

}  // namespace

std::unique_ptr<SearchSpace> read_design_space(const SpaceInput& input) {
  const u64 n = blank_design(input.sample.largest()).common_base;
  const size_t searched = std::min(input.dimensions, most_searched(n));
  const auto given = input.settings.take("searched");
  if (given && parse_count(*given, "--searched", 1, kMostDimensions) < searched)
    refuse("{} columns of this design are searched, whatever --searched says; leave it out", searched);
  if (searched < input.dimensions) input.settings.record("searched", std::to_string(searched));
  return std::make_unique<DesignSpace>(n, input.dimensions);
}

}  // namespace cbs
