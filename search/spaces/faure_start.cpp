#include "search/spaces/faure_start.hpp"

#include <algorithm>

#include "support/numbers/primes.hpp"
#include "support/numbers/random.hpp"

namespace cbs {
namespace {

constexpr u32 kLargestStartedBase = 1000;
constexpr size_t kMostOrbits = 6;
/// For each number of orbits: the most descents, and about the most pairs that they may value in one sweep each.
constexpr size_t kMostDescents = 2000;
constexpr size_t kPairBudget = 20'000'000;

/// The residues as powers of one root. A sign changes no ratio's worth, so exponents count modulo (b - 1) / 2.
struct Logarithms {
  explicit Logarithms(u32 prime) : base(prime), half((prime - 1) / 2), logs(prime) {
    for (u64 root = 2; powers.size() + 1 < base; ++root) {
      powers = {1};
      while (powers.back() * root % base != 1) powers.push_back(powers.back() * root % base);
    }
    for (size_t exponent = 0; exponent < powers.size(); ++exponent) logs[powers[exponent]] = exponent;
    for (size_t exponent = 0; exponent < 2 * half; ++exponent) {
      u64 spread = ceil_div(base, 8);  // from here on, other cells are the worst
      for (u64 x = 1; x < spread; ++x) {
        const u64 y = x * powers[exponent] % base;
        spread = std::min(spread, x * std::min(y, base - y));
      }
      costs.push_back((u64{1} << 30) / (spread * spread));
    }
  }

  u64 base;
  size_t half;
  std::vector<u64> powers;
  std::vector<size_t> logs;
  /// By a ratio's exponent, over two periods: about the square of its C_b value, in any unit.
  std::vector<u64> costs;
};

/// The exponents of f and d for one coordinate of each orbit. In steps of `orbits`, those of the others grow by `twist`
/// and by one more.
class SymmetricDiagonals {
 public:
  SymmetricDiagonals(const Logarithms& field, size_t orbits, const RandomKey& key)
      : field_(field), twist_(key[0].below(field.half)), exponents_(orbits), pairs_(orbits) {
    const size_t half = field.half;
    for (size_t own = 0; own < orbits; ++own) {
      exponents_[own] = {key[1][own].below(half), key[2][own].below(half)};
      for (size_t other = 0; other < field.powers.size(); ++other) {
        if (other == own) continue;
        const size_t distance = field.logs[(field.powers[other] + field.base - field.powers[own]) % field.base];
        const size_t turn = other - other % orbits;
        pairs_[own].push_back(
            {other % orbits, (distance + twist_ * turn) % half, (distance + half - (twist_ + 1) * turn % half) % half});
      }
    }
  }

  /// Changes one exponent at a time while that helps, and returns the mean cost of a coordinate.
  u64 descend() {
    for (bool improved = true; improved;) {
      improved = false;
      for (size_t i = 0; i < 2 * exponents_.size(); ++i)
        improved = improve(i / 2, exponents_[i / 2][i % 2]) || improved;
    }
    u64 total = 0;
    for (size_t own = 0; own < exponents_.size(); ++own) total += cost_of(own, 1);
    return total / exponents_.size();
  }

  std::array<u64, 2> diagonals_at(u64 residue) const {
    const size_t exponent = field_.logs[residue];
    const size_t turn = exponent - exponent % exponents_.size();
    const auto [first, second] = exponents_[exponent % exponents_.size()];
    return {field_.powers[(first + twist_ * turn) % field_.half],
            field_.powers[(second + (twist_ + 1) * turn) % field_.half]};
  }

 private:
  /// The other coordinate's orbit, and what the exponents of the pair's two ratios have beside those that are searched.
  struct Pair {
    size_t orbit;
    size_t towards;
    size_t back;
  };

  /// A pair across two orbits counts so many times.
  u64 cost_of(size_t own, u64 across) const {
    const auto cost = [&](size_t exponent, size_t less) {
      return field_.costs[exponent < less ? exponent + field_.half - less : exponent - less];
    };
    u64 total = 0;
    for (const Pair& pair : pairs_[own]) {
      total += (pair.orbit == own ? 1 : across) *
               std::max(cost(exponents_[pair.orbit][0] + pair.towards, exponents_[own][1]),
                        cost(exponents_[own][0] + pair.back, exponents_[pair.orbit][1]));
    }
    return total;
  }

  bool improve(size_t own, size_t& exponent) {
    // The other orbit has each of those pairs too.
    const std::pair before{cost_of(own, 2), exponent};
    std::pair best = before;
    for (exponent = 0; exponent < field_.half; ++exponent) best = std::min(best, {cost_of(own, 2), exponent});
    exponent = best.second;
    return best.first < before.first;
  }

  const Logarithms& field_;
  size_t twist_;
  std::vector<std::array<size_t, 2>> exponents_;
  std::vector<std::vector<Pair>> pairs_;  // by orbit
};

}  // namespace

std::vector<std::array<u64, 2>> leading_diagonals(u32 base) {
  std::vector<std::array<u64, 2>> diagonals(base, {1, 1});
  // Up to base 8, no ratio is worse than another.
  if (base <= 8 || base > kLargestStartedBase) return diagonals;
  const Logarithms field(base);
  u64 least = ~u64{0};
  for (size_t orbits = 1; orbits <= kMostOrbits; ++orbits) {
    if ((base - 1) % orbits != 0) continue;
    for (size_t descent = 0; descent < std::min(kMostDescents, kPairBudget / (orbits * base * base)); ++descent) {
      SymmetricDiagonals trial(field, orbits, RandomKey(base)[orbits][descent]);
      const u64 cost = trial.descend();
      if (cost >= least) continue;
      least = cost;
      for (u64 j = 0; j + 1 < base; ++j) diagonals[j] = trial.diagonals_at(j + 1);
    }
  }
  return diagonals;
}

}  // namespace cbs
