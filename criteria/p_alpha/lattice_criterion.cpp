#include "criteria/p_alpha/lattice_criterion.hpp"

#include <algorithm>
#include <cmath>

#include "criteria/p_alpha/p_alpha_contest.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

namespace {

/// In plain transforms. The first coordinates' merits are too small for those, and each gains about 7 bits.
double transforms_needed(const PAlphaSettings& settings, size_t j) {
  const double cancelled = most_cancelled_bits(settings) - 7 * (static_cast<double>(j) - 1);
  if (cancelled <= 50) return 1;
  const double limbs = std::ceil((cancelled - 31) / (24 - static_cast<double>(floor_log(2, settings.modulus())) / 2));
  return 1.25 * (limbs + 1) * (limbs + 2);
}

}  // namespace

LatticeCriterion::LatticeCriterion(std::vector<PAlphaSettings> parts)
    : parts_(std::move(parts)),
      cyclic_(prime_of_power(parts_.front().modulus()).has_value()),
      spread_(cyclic_ && lay_out_blocks(parts_.front().modulus()).back().spread()) {}

double LatticeCriterion::work(size_t j, size_t /*end*/, double candidates) const {
  double total = 0;
  for (const PAlphaSettings& settings : parts_) {
    if (j >= settings.product.size()) continue;
    // A transform costs about as much as 100 candidates one by one, the exact sums 30, and in five words ten times
    // that.
    const double sums = starts_wide(settings) && j < 2 ? 300 : 30;
    const double choice = cyclic_ && candidates >= kFewestForFft ? 100 * transforms_needed(settings, j) : candidates;
    total += static_cast<double>(settings.modulus()) * (sums + choice);
  }
  return total;
}

void LatticeCriterion::require_divisible(size_t ranks) const {
  double bytes = 0;
  for (const PAlphaSettings& settings : parts_) {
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
  return (plainly || parts_.front().modulus() > u64{1} << 22) && std::ranges::all_of(parts_, can_stream);
}

}  // namespace cbs
