#include "criteria/p_alpha/lattice_criterion.hpp"

#include <algorithm>

#include "criteria/p_alpha/blocks.hpp"
#include "criteria/p_alpha/p_alpha_contest.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "support/input_error.hpp"
#include "support/memory.hpp"
#include "support/primes.hpp"

namespace cbs {

bool LatticeCriterion::divides_points() const { return lay_out_blocks(parts().front().modulus()).back().spread(); }

void LatticeCriterion::require_divisible(size_t ranks) const {
  double bytes = 0;
  for (const PAlphaSettings& settings : parts()) {
    const u64 n = settings.modulus();
    if (n > u64{1} << 40) refuse("-n must be at most 2^40 for a p-alpha search");
    // Past that, a merit with this alpha would need more than 250 bits.
    if (n > u64{1} << 30 && settings.alpha == 6) refuse("-n must be at most 2^30 for --alpha 6");
    if (n > u64{1} << 30 && !prime_of_power(n))
      refuse("past 2^30 points, -n must be a prime or a prime power; the next prime is {}", prime_at_least(n));
    bytes += p_alpha_bytes(settings, ranks);
  }
  require_memory(bytes, divides_points() ? "use fewer points, or search with MPI on more nodes" : "use fewer points");
}

void LatticeCriterion::require_measurable(size_t threads) const {
  if (!streams(false)) require_feasible(threads);
}

bool LatticeCriterion::streams(bool plainly) const {
  const std::vector<PAlphaSettings> all = parts();
  return (plainly || all.front().modulus() > u64{1} << 22) && std::ranges::all_of(all, can_stream);
}

}  // namespace cbs
