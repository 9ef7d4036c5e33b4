// Polynomial lattices with an irreducible modulus. A coordinate has a slot for each component that it interlaces.
#include <algorithm>

#include "criteria/profiles/variance_settings.hpp"
#include "search/spaces/search_space.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class PolynomialSpace final : public SearchSpace {
 public:
  PolynomialSpace(u64 modulus, size_t interlacing, size_t dimensions, bool repeats)
      : SearchSpace({.slots = interlacing,
                     .has_multiples = false,
                     .default_criterion = "p-alpha",
                     .net_base = 2,
                     .has_powers = true}),
        modulus_(modulus),
        units_(std::bit_floor(modulus) - 1),
        needed_(interlacing * dimensions),
        repeats_(repeats) {}

  Construction blank() const override { return {&polynomial_family(), 0, {}, {}, nullptr, modulus_}; }

  /// A generator that returned would put a projection on a diagonal, which small weights hardly mind.
  Candidates candidates(const Construction& so_far, const Step& step, size_t end) const override {
    if (is_fixed(step)) return std::vector<u64>{1};
    std::vector<u64> used;
    for (size_t j = 0; j < end && !repeats_; ++j) {
      const Coefficients& row = so_far.coefficients[j];
      used.insert(used.end(), row.data(), row.data() + (j == step.j ? step.slot : row.size()));
    }
    std::ranges::sort(used);
    Candidates unused = Candidates::coprime_to({}, units_, used);
    return unused.size() > 0 ? std::move(unused) : Candidates::coprime_to({}, units_, {});
  }

  double candidate_count(const Step& step) const override { return is_fixed(step) ? 1 : static_cast<double>(units_); }
  u64 power_of(u64 multiplier, size_t exponent) const override { return power_modulo(multiplier, exponent, modulus_); }

  std::optional<std::string> warning() const override {
    if (units_ >= needed_) return std::nullopt;
    return fmt::format(
        "n = {} has only {} distinct generators where {} are needed, so some repeat, which puts their projections on a "
        "diagonal; use more points",
        units_ + 1, units_, needed_);
  }

 private:
  static bool is_fixed(const Step& step) { return step.j == 0 && step.slot == 0 && step.kind != Step::Kind::korobov; }

  u64 modulus_;
  u64 units_;
  size_t needed_;
  bool repeats_;
};

u64 read_modulus(SettingsReader& settings, size_t degree) {
  const u64 usual = primitive_polynomials(degree, 1).front();
  const auto text = settings.take("modulus");
  const u64 modulus = text ? parse_modulus(*text, degree) : usual;
  if (const auto factor = proper_factor(modulus)) {
    refuse("--modulus must be irreducible, and {} has the factor {}; take {}, or leave it out",
           polynomial_text(modulus), polynomial_text(*factor), usual);
  }
  settings.record("modulus", std::to_string(modulus));
  return modulus;
}

}  // namespace

std::unique_ptr<SearchSpace> read_polynomial_space(const SpaceInput& input) {
  SettingsReader& settings = input.settings;
  require_whole_nets(input.sample, "a polynomial lattice");
  if (input.sample.sizes.size() > 1)
    refuse("a polynomial lattice has one size; give -n one, or search sobol for a net that serves several");
  const u64 modulus = read_modulus(settings, floor_log(2, input.sample.largest()));
  const size_t interlacing = settings.count("interlace", 1, 1, kMostInterlaced);
  if (interlacing > 1 && !same_name(settings.given().find("criterion").value_or("p-alpha"), "p-alpha"))
    refuse(
        "--interlace has its own form of the criterion p-alpha, and no other measures the order; leave out "
        "--criterion");
  return std::make_unique<PolynomialSpace>(modulus, interlacing, input.dimensions, read_repeats(settings));
}

}  // namespace cbs
