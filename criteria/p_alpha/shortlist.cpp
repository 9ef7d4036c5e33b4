#include "criteria/p_alpha/shortlist.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace cbs {
namespace {

/// Covers the few roundings between a sum and a bound.
constexpr double kRounding = 0x1p-47;

/// One size's term in doubles, less a constant common to all sizes.
struct RoughTerm {
  const AllSums::AtSize* sums;
  double constant;
  double slope;

  size_t period() const { return sums->sums.size(); }
  /// `side` is -1 for a lower bound and 1 for an upper one.
  double bound(size_t index, double side) const {
    const double sum = sums->sums[index];
    return constant + slope * sum +
           side * (slope * (sums->error + kRounding * std::fabs(sum)) + kRounding * std::fabs(constant));
  }
};

/// A bound on the value, for every rotation.
std::vector<double> bounds(std::span<const RoughTerm> terms, bool largest, double side) {
  std::vector<double> result(terms.back().period());
  for (const RoughTerm& term : terms) {
    const bool first = &term == terms.data();
    for (size_t begin = 0, period = term.period(); begin < result.size(); begin += period) {
      double* out = result.data() + begin;
      for (size_t c = 0; c < period; ++c) {
        const double bound = term.bound(c, side);
        out[c] = largest && !first ? std::max(out[c], bound) : out[c] + bound;
      }
    }
  }
  return result;
}

}  // namespace

std::vector<u64> shortlist(std::span<const u64> candidates, const LatticeBlocks& blocks,
                           std::span<const AllSums::AtSize> sums, std::span<const SizeTerm> terms, bool largest) {
  const Rational common = std::ranges::max_element(terms, {}, &SizeTerm::constant)->constant;
  std::vector<RoughTerm> rough;
  for (size_t s = 0; s < terms.size(); ++s) {
    rough.push_back({&sums[s], largest ? to_double(terms[s].constant - common) : 0, to_double(terms[s].slope)});
  }
  const std::vector<double> lower = bounds(rough, largest, -1);
  const auto lower_of = [&](u64 candidate) { return lower[blocks.rotation_of_unit(candidate)]; };

  // Candidates lie scattered among the rotations, so they are gone through once, under a cutoff that only falls.
  double cutoff = std::numeric_limits<double>::infinity();
  std::vector<u64> contenders;
  for (const u64 candidate : candidates) {
    if (lower_of(candidate) > cutoff) continue;
    contenders.push_back(candidate);
    double upper = largest ? -std::numeric_limits<double>::infinity() : 0;
    for (const RoughTerm& term : rough) {
      const double own = term.bound(blocks.rotation_of_unit(candidate) % term.period(), 1);
      upper = largest ? std::max(upper, own) : upper + own;
    }
    cutoff = std::min(cutoff, upper);
  }

  std::vector<u64> kept;
  std::set<std::pair<size_t, size_t>> seen;
  for (const u64 candidate : contenders) {
    if (lower_of(candidate) > cutoff) continue;
    // If no larger size can be the worst, the value depends only on the generator modulo a smaller one.
    const size_t rotation = blocks.rotation_of_unit(candidate);
    size_t s = rough.size() - 1;
    while (largest && s > 0 && rough[s].bound(rotation % rough[s].period(), 1) < lower[rotation]) --s;
    if (s + 1 == rough.size() || seen.emplace(s, rotation % rough[s].period()).second) kept.push_back(candidate);
  }
  return kept;
}

}  // namespace cbs
