#include <algorithm>

#include "search/spaces/search_space.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

class LatticeSpace final : public SearchSpace {
 public:
  LatticeSpace(const LatticeShape& shape, size_t dimensions, bool repeats)
      : SearchSpace({.has_powers = true}),
        shape_(shape),
        dimensions_(dimensions),
        repeats_(repeats),
        distinct_(ceil_div(totient(shape.modulus), 2)) {}

  Construction blank() const override { return {&lattice_family(), 0, shape_, {}}; }

  /// Past the window nothing else stops a generator from returning, which would put a projection on a diagonal.
  Candidates candidates(const Construction& so_far, const Step& step, size_t end) const override {
    if (step.j == 0 && step.kind != Step::Kind::korobov) return std::vector<u64>{1};
    std::vector<u64> used;
    for (size_t j = 0; j < end && !repeats_; ++j) {
      const u64 generator = so_far.coefficients[j].front();
      if (j != step.j) used.push_back(std::min(generator, shape_.modulus - generator));
    }
    std::ranges::sort(used);
    Candidates unused = units_but(used);
    return unused.size() > 0 ? std::move(unused) : units_but({});
  }

  double candidate_count(const Step& step) const override {
    return step.j == 0 && step.kind != Step::Kind::korobov ? 1 : static_cast<double>(distinct_);
  }

  u64 power_of(u64 multiplier, size_t exponent) const override {
    return power_mod(multiplier, exponent, shape_.modulus);
  }

  std::optional<std::string> warning() const override {
    if (distinct_ >= dimensions_) return std::nullopt;
    return fmt::format(
        "n = {} has only {} distinct generators for {} dimensions, so some repeat, which puts their "
        "projections on a diagonal; use more points, or search design",
        shape_.modulus, distinct_, dimensions_);
  }

 private:
  Candidates units_but(const std::vector<u64>& used) const {
    return Candidates::coprime_to(primes_, shape_.modulus / 2, used);
  }

  LatticeShape shape_;
  size_t dimensions_;
  bool repeats_;
  u64 distinct_;
  std::vector<u64> primes_ = prime_factors(shape_.modulus);
};

}  // namespace

std::unique_ptr<SearchSpace> read_lattice_space(const SpaceInput& input) {
  if (input.sample.start != 0 && input.sample.sizes.size() > 1) {
    refuse("an embedded lattice begins at its first point; leave out --start");
  }
  return std::make_unique<LatticeSpace>(lattice_shape(input.sample.sizes), input.dimensions,
                                        read_repeats(input.settings));
}

}  // namespace cbs
