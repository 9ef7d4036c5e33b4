#include "results/verify.hpp"

#include <algorithm>
#include <cmath>

#include "search/cbc.hpp"
#include "search/plain_search.hpp"
#include "support/machine/memory.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Right to the last digit written. A spreadsheet may have cut the twelve down to nine. `rounding` is the search's own,
/// relatively.
bool agrees(double listed, double actual, double rounding) {
  if (listed <= 0 || actual <= 0) return listed == actual;
  int digits = 9;
  while (digits < 12 && to_real(fmt::format("{:.{}e}", listed, digits - 1)) != listed) ++digits;
  return std::fabs(listed - actual) <=
         rounding * actual + 0.55 * std::pow(10.0, std::floor(std::log10(listed)) + 1 - digits);
}

/// A row that the search could not have chosen, whatever its value.
std::optional<std::string> ineligible_row(const Plan& plan, const Construction& listed) {
  for (const Step& step : plan.steps()) {
    if (step.kind == Step::Kind::korobov) {
      Construction powers = listed;
      plan.apply(step, {listed.multiplier(), 0}, powers);
      if (powers.coefficients != listed.coefficients) return "the generators are not the powers of one number";
    }
    if (step.kind != Step::Kind::first || step.slot != 0 || plan.settings().find("passes") != "1") continue;
    const u64 factor = listed.coefficients[step.j][step.slot];
    if (!plan.candidates(listed, step).contains(factor)) {
      return fmt::format("dimension {}: the factor {} is not a candidate", step.j + 1, factor);
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> verify_table(const Table& table, bool optimal, size_t threads, const Warn& note) {
  const Plan plan = plan_of(table);
  optimal ? plan.require_feasible(threads) : plan.criterion().require_measurable(threads);
  // The plain path counts the points, even those of a net.
  if (plan.criterion().counts_cells())
    require_memory(24.0 * static_cast<double>(plan.sample().largest() * threads *
                                              (plan.criterion().cells({}, plan.sample(), plan.dimensions()).order + 2)),
                   "use fewer --threads, or evaluate, which takes the ranks of a net");
  const Construction& listed = table.construction;
  const Construction initial = plan.initial();
  for (size_t j = 0; j < plan.dimensions(); ++j) {
    const Coefficients& row = listed.coefficients[j];
    if (listed.base(j) != initial.base(j) || row.size() != initial.coefficients[j].size())
      return {"the base or the columns do not fit the header"};
    // The numbers that no step chooses.
    for (size_t slot = 0; slot < row.size(); ++slot) {
      if ((slot >= plan.space().traits.first_slot && slot < plan.space().traits.slots) ||
          plan.space().traits.has_exchanges || row[slot] == initial.coefficients[j][slot])
        continue;
      return {fmt::format("dimension {}: the search gives {} = {}", j + 1, column_name(listed, slot),
                          initial.coefficients[j][slot])};
    }
  }
  std::vector<std::string> faults;
  if (auto fault = ineligible_row(plan, listed)) faults.push_back(std::move(*fault));
  const std::vector<Rational> values = plan.criterion().plain_values(listed.points(), threads);
  const std::vector<double> roundings = plan.criterion().roundings(listed.points(), threads);
  for (size_t j = 0; j < values.size(); ++j) {
    if (agrees(table.values[j], to_double(values[j]), roundings[j])) continue;
    faults.push_back(fmt::format("dimension {}: the table has the value {}, but its factors give {}", j + 1,
                                 to_decimal(table.values[j]), to_decimal(to_double(values[j]))));
  }
  if (!optimal || !faults.empty()) return faults;

  // The result of a beam, or of sums over pairs, is defined by its own arithmetic, so only the search itself can repeat
  // it.
  const bool has_own_arithmetic = plan.method<Beaming>() != nullptr || plan.space().traits.has_own_arithmetic;
  if (has_own_arithmetic) {
    note(
        "the values were computed again from their definition, but --optimal only runs the search's own code again for "
        "this table: it shows that the search gives this table, and not that no other choice is better");
  }
  const Construction best =
      has_own_arithmetic ? search(plan, threads).construction : plain_search(plan, &listed, threads);
  const auto [ours, theirs] = std::ranges::mismatch(best.coefficients, listed.coefficients);
  if (ours != best.coefficients.end()) {
    faults.push_back(fmt::format("dimension {}: the table has the factor {}, but the best candidate is {}",
                                 ours - best.coefficients.begin() + 1, join(*theirs, " "), join(*ours, " ")));
  }
  return faults;
}

}  // namespace cbs
