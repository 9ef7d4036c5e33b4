#include "search/spaces/search_space.hpp"

#include <numeric>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {

Construction SearchSpace::initial(size_t dimensions, std::vector<Coefficients> kept) const {
  Construction construction = blank();
  construction.coefficients = std::move(kept);
  construction.coefficients.resize(dimensions, {1});
  for (Coefficients& row : construction.coefficients) {
    if (row.size() > traits.slots)
      refuse("a kept coordinate has {} coefficients, and this search {}; repeat its --matrix and --diagonals",
             row.size(), traits.slots);
    row.resize(traits.slots);
    if (construction.is_lattice()) row.front() %= construction.lattice.modulus;
  }
  return construction;
}

bool read_repeats(SettingsReader& settings) {
  const bool repeats = parse_switch(settings.take("repeats").value_or("false"), "--repeats");
  if (repeats) settings.record("repeats", "true");
  return repeats;
}

std::vector<u64> candidates_between(u64 first, u64 end) {
  std::vector<u64> candidates(end - first);
  std::iota(candidates.begin(), candidates.end(), first);
  return candidates;
}

}  // namespace cbs
