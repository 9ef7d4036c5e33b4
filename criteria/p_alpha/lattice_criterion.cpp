#include "criteria/p_alpha/lattice_criterion.hpp"

#include <algorithm>
#include <cmath>

#include "criteria/p_alpha/fast_cbc.hpp"
#include "criteria/p_alpha/shortlist.hpp"
#include "criteria/plain/merit_stream.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

namespace {

/// In plain transforms. The first coordinates' merits are too small for those, and each gains about 7 bits.
double transforms_needed(const PAlphaSettings& settings, size_t j) {
  const int cancelled = most_cancelled_bits(settings) - 7 * (static_cast<int>(j) - 1);
  if (cancelled <= 50) return 1;
  constexpr int kUsualSpareBits = 14;
  const auto limbs =
      static_cast<double>(AllSums::limbs_for(settings.modulus() / 2, cancelled + kUsualSpareBits).count());
  return 1.25 * (limbs + 1) * (limbs + 2);
}

}  // namespace

LatticeCriterion::LatticeCriterion(std::vector<PAlphaSettings> parts, bool grows, double rounding)
    : Criterion({Total::last, Values::rounded, grows, false, rounding}),
      parts_(std::move(parts)),
      cyclic_(prime_of_power(parts_.front().modulus()).has_value()),
      spread_(cyclic_ && layout_of(parts_.front()).back().spread()) {}

double LatticeCriterion::work(size_t j, size_t /*end*/, double candidates) const {
  double total = 0;
  for (const PAlphaSettings& settings : parts_) {
    if (j >= settings.product.size()) continue;
    // A transform costs about as much as 100 candidates one by one, the exact sums 30, and in five words ten times
    // that.
    const double sums = starts_wide(settings) && j < 2 ? 300 : 30;
    const double choice = candidates >= kFewestForFft ? 100 * transforms_needed(settings, j) : candidates;
    total += static_cast<double>(settings.modulus()) * (sums + choice);
  }
  return total;
}

void LatticeCriterion::require_share(size_t ranks) const {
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
  // One merit alone can do without these transforms.
  if (!cyclic_ && parts_.size() > 1) bytes += UnitSums::kBytesOfPoint * static_cast<double>(parts_.front().modulus());
  require_memory(bytes, divides_points() ? "use fewer points, or search with MPI on more nodes" : "use fewer points");
}

void LatticeCriterion::require_measurable(size_t /*threads*/) const {
  if (!streams(false)) require_share(1);
}

std::vector<Rational> LatticeCriterion::values(const PointSet& points, size_t threads) const {
  auto streamed = streamed_values(points, false, threads);
  return streamed ? std::move(*streamed) : Criterion::values(points, threads);
}

std::vector<Rational> LatticeCriterion::plain_values(const PointSet& points, size_t threads) const {
  auto streamed = streamed_values(points, true, threads);
  return streamed ? std::move(*streamed) : Criterion::plain_values(points, threads);
}

bool LatticeCriterion::streams(bool plainly) const {
  return (plainly || parts_.front().digital || parts_.front().modulus() > u64{1} << 22) &&
         std::ranges::all_of(parts_, can_stream);
}

}  // namespace cbs
