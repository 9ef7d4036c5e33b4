#include "sequences/draw_warnings.hpp"

#include <algorithm>
#include <numeric>

#include "sequences/families/design.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "sequences/interlacing.hpp"
#include "sequences/randomizations/randomize.hpp"
#include "sequences/size_check.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

void warn_of_lattice(const Source& source, const Construction& lattice, const Request& request, const Warn& warn) {
  const u64 n = lattice.lattice.modulus;
  if (lattice.lattice.order != LatticeOrder::radical_inverse) {
    if (request.start + request.largest() > n) {
      warn(fmt::format(
          "{} repeats after {} points, so from index {} it gives earlier ones again; for a sequence that goes on, give "
          "-n a range such as 2^2..2^20, or take an embedded table",
          source.name, n, std::max(n, request.start)));
    }
  }
  for (size_t j = 0; j < lattice.coefficients.size(); ++j) {
    const u64 common = std::gcd(lattice.coefficients[j].front(), n);
    if (common == 1) continue;
    return warn(fmt::format("generator {} of {} shares a factor with n = {}, so that coordinate takes only {} value(s)",
                            j + 1, source.name, n, n / common));
  }
}

/// In base 2, a permutation of each digit is a digital shift.
bool only_shifts_digits(std::string_view randomization) {
  return std::ranges::count(split("none digital-shift digit-permutation"), randomization) > 0;
}

void warn_of_lost_order(const Source& source, const DrawOptions& how, Request request, const Warn& warn) {
  request.dimensions = 1;
  const bool keeps_it = only_shifts_digits(how.randomization) || how.randomization == "interlaced-linear";
  if (keeps_it || interlacing_of(source.points(request)) == 1) return;
  warn(
      fmt::format("--randomize {} undoes the interlacing of {}, and with it the higher order of convergence; use "
                  "--randomize interlaced-linear",
                  how.randomization, source.name));
}

}  // namespace

void warn_of_draw(const Source& source, const DrawOptions& how, Request request, const Warn& warn) {
  request.base = how.base;
  request.dimensions = how.own_dimensions(request.dimensions);
  const SizeCheck check(source, how, request);
  for (const u64 size : request.sizes) {
    if (const auto warning = check.imbalance(size)) {
      warn(*warning);
      break;
    }
  }
  if (!request.sizes.empty()) {
    if (const auto warning = check.misalignment(request.start, request.largest())) warn(*warning);
    if (const auto warning = check.bad_pair(request.largest())) warn(*warning);
  }
  if (const auto warning = check.overreach(request.sizes.empty() ? kIndexLimit : request.start + request.largest()))
    warn(*warning);
  const bool scrambles = digit_effect(how.randomization) == DigitEffect::replaces_factors;
  const auto warn_of_scramble = [&](std::string_view what) {
    warn(fmt::format("--randomize {} undoes the {} of {}; to keep what was searched, use --randomize {}",
                     how.randomization, what, source.name, source.randomization));
  };
  if (source.family == &design_family()) {
    if (digit_effect(how.randomization) != DigitEffect::none) warn_of_scramble("lattice");
    return;
  }
  if (source.has_chosen_scramble) {
    if (!only_shifts_digits(how.randomization) || (how.randomization != "none" && how.scramble_base.value_or(2) != 2))
      warn_of_scramble("chosen scramble");
    return;
  }
  if (source.is_matrices && source.has_factors() && scrambles && !how.scramble_base) warn_of_scramble("factors");
  if (source.is_matrices || source.family == &polynomial_family())
    return warn_of_lost_order(source, how, request, warn);
  if (!source.construction) {
    if (source.is_halton && scrambles && !how.scramble_base) warn_of_scramble("permutations");
    return;
  }
  const Construction construction = source.construction(request);
  if (construction.is_lattice()) {
    if (!how.fold && how.map != "drop") warn_of_lattice(source, construction, request, warn);
    return;
  }
  const auto has_factor = [](const Coefficients& row) { return std::accumulate(row.begin(), row.end(), u64{0}) > 1; };
  const bool own_base = !how.scramble_base || *how.scramble_base == construction.common_base;
  if (scrambles && own_base && !construction.family->traits.survives_scrambling &&
      std::ranges::any_of(construction.coefficients, has_factor)) {
    warn_of_scramble("factors");
  }
}

void warn_of_idle_flags(const Settings& given, std::span<const std::pair<const Source*, DrawOptions>> draws,
                        const Warn& warn) {
  const auto is_random = [](const auto& draw) { return draw.second.is_random(*draw.first); };
  const auto has_digits = [](const auto& draw) { return digit_effect(draw.second.randomization) != DigitEffect::none; };
  if (given.has("seed") && std::ranges::none_of(draws, is_random)) {
    warn(fmt::format("--seed changes nothing, since these points are not random; add --randomize {}",
                     draws.front().first->randomization));
  }
  if (given.has("scramble-base") && std::ranges::none_of(draws, has_digits)) {
    warn(
        "--scramble-base changes nothing, since no digits are scrambled; add --randomize nested, linear or "
        "digital-shift");
  }
}

void hint_at_tent(const Source& source, const DrawOptions& how, const Warn& warn) {
  if (how.tent || !recommendation_for(source).tent) return;
  warn(
      fmt::format("{} is only shifted, and the tent map would lower its variance on most smooth integrands; add "
                  "--randomize recommended for that, or --randomize shift to leave it out",
                  source.name));
}

}  // namespace cbs
