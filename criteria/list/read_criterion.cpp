// The criteria, by their names.
#include <array>

#include "criteria/design/design.hpp"
#include "criteria/gain/gain.hpp"
#include "criteria/p_alpha/p_alpha.hpp"
#include "criteria/scramble/shift_variance.hpp"
#include "criteria/variance/variance.hpp"
#include "criteria/windowed/windowed.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr std::string_view kCountedFamilies = "halton faure faure-triangular lattice sobol polynomial";

struct NamedCriterion {
  std::string_view name;
  std::unique_ptr<Criterion> (*read)(const CriterionInput&);
  /// Those that it can search, and how a message names them.
  std::string_view families = kCountedFamilies;
  std::string_view meant_for = "Halton, Faure and Sobol' points and lattices";
};

constexpr std::array kCriteria{
    NamedCriterion{"max", read_max_criterion},
    NamedCriterion{"mean", read_mean_criterion},
    NamedCriterion{"gain", read_gain_criterion},
    NamedCriterion{"p-alpha", read_p_alpha_criterion, "lattice polynomial", "lattices"},
    NamedCriterion{"variance", read_variance_criterion, "sobol polynomial", "sobol and polynomial"},
    NamedCriterion{"shift-variance", read_shift_variance_criterion, "scramble", "scrambles"},
    NamedCriterion{"design", read_design_criterion, "design", "designs"},
};

}  // namespace

std::unique_ptr<Criterion> read_criterion(const CriterionInput& input, std::string_view fallback) {
  const NamedCriterion& named = find_named(kCriteria, input.settings.word("criterion", fallback), "criterion");
  if (!input.family.empty() && std::ranges::count(split(named.families), input.family) == 0)
    refuse("the {} criterion is for {} only; leave out --criterion, or choose another", named.name, named.meant_for);
  return named.read(input);
}

}  // namespace cbs
