#include <algorithm>
#include <numeric>

#include "criteria/p_alpha/blocks.hpp"
#include "search/spaces/search_space.hpp"
#include "support/input_error.hpp"
#include "support/memory.hpp"
#include "support/primes.hpp"

namespace cbs {
namespace {

class LatticeSpace final : public SearchSpace {
 public:
  LatticeSpace(const LatticeShape& shape, size_t dimensions) : shape_(shape), dimensions_(dimensions) {
    u64 units = shape.modulus;
    for (const u64 prime : prime_factors(shape.modulus)) units = units / prime * (prime - 1);
    distinct_ = ceil_div(units, 2);
  }

  Construction blank() const override { return {&lattice_family(), 0, shape_, {}}; }

  /// Past the window nothing else stops a generator from returning, which would put a projection on a diagonal.
  std::vector<u64> candidates(const Construction& so_far, const Step& step, size_t end) const override {
    if (step.j == 0 && step.kind != Step::Kind::korobov) return {1};
    if (units_.empty()) append_half_units(shape_.modulus, prime_factors(shape_.modulus), units_);
    std::vector<u64> used;
    for (size_t j = 0; j < end; ++j) {
      const u64 generator = so_far.coefficients[j].front();
      if (j != step.j) used.push_back(std::min(generator, shape_.modulus - generator));
    }
    std::ranges::sort(used);
    std::vector<u64> unused;
    unused.reserve(units_.size());
    auto from = units_.begin();
    for (const u64 generator : used) {
      const auto gap = std::equal_range(from, units_.end(), generator);
      unused.insert(unused.end(), from, gap.first);
      from = gap.second;
    }
    unused.insert(unused.end(), from, units_.end());
    if (unused.empty()) unused.assign(units_.begin(), units_.end());
    return unused;
  }

  bool surely_lists(const Construction& so_far, const Step& step, u64 candidate) const override {
    const auto is_it = [&](const Coefficients& row) {
      return row.front() == candidate || row.front() + candidate == shape_.modulus;
    };
    return step.j > 0 && 2 * candidate <= shape_.modulus && std::gcd(candidate, shape_.modulus) == 1 &&
           std::ranges::none_of(std::span(so_far.coefficients).first(step.j), is_it);
  }

  double candidate_count(const Step& step) const override {
    return step.j == 0 && step.kind != Step::Kind::korobov ? 1 : static_cast<double>(distinct_);
  }

  std::optional<std::string> warning() const override {
    if (distinct_ >= dimensions_) return std::nullopt;
    return fmt::format(
        "n = {} has only {} distinct generators for {} dimensions, so some repeat, which puts their "
        "projections on a diagonal; use more points",
        shape_.modulus, distinct_, dimensions_);
  }

 private:
  LatticeShape shape_;
  size_t dimensions_;
  u64 distinct_ = 0;
  mutable std::vector<u32> units_;  // listed on first use, since reading settings must be quick
};

}  // namespace

std::unique_ptr<SearchSpace> read_lattice_space(const SpaceInput& input) {
  if (input.sample.start != 0 && input.sample.sizes.size() > 1) {
    refuse("an embedded lattice begins at its first point; leave out --start");
  }
  return std::make_unique<LatticeSpace>(lattice_shape(input.sample.sizes), input.dimensions);
}

}  // namespace cbs
