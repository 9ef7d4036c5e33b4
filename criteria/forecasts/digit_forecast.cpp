#include "criteria/forecasts/digit_forecast.hpp"

#include <cmath>

#include "support/machine/parallel.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// A lag that moves a digit further than this is hardly changed by its next digit.
constexpr u64 kNearDigits = 2;
constexpr float kLeastShare = 0.05F;

/// Of two points that are so many cells apart.
float overlap(float cells) { return std::max(0.0F, 1 - std::fabs(cells)); }

/// The first digit of a point that is not 0: its place from 0, its value, and the digit after it.
struct Lead {
  size_t place;
  u64 digit;
  u64 next;
};

/// Calls visit(lag, lead) for the points from 1 on.
template <class Visit>
void for_each_lead(const Coordinate& coordinate, u64 points, Visit visit) {
  const u64 base = coordinate.base();
  const auto first_unit = static_cast<u64>(power(base, digit_count(base, points - 1)));
  std::vector<u64> cells(points);
  coordinate.cells(0, u128{first_unit} * base, cells);
  for (u64 lag = 1; lag < points; ++lag) {
    if (cells[lag] < base) continue;
    size_t place = 0;
    u64 unit = first_unit;
    for (; cells[lag] < unit; unit /= base) ++place;
    const u64 two_digits = cells[lag] * base / unit;
    visit(lag, Lead{place, two_digits / base, two_digits % base});
  }
}

/// Adds g at each number of bits. A digit wraps round for some points and not for others. For the share `carries` of
/// them, the next digit moves by the factor too.
void add_shares(u64 base, const Lead& lead, u64 factor, float carries, std::span<float> shares) {
  const auto whole = static_cast<float>(base);
  const auto moved = static_cast<float>(lead.digit);
  const float unit = 1 / static_cast<float>(power(base, lead.place + 1));
  // In the first digit, a wrap goes round the circle.
  const float wraps = lead.place == 0 ? static_cast<float>(2 * moved > whole) : moved / whole;
  for (const u64 carry : {0, 1}) {
    const float later = static_cast<float>((lead.next + carry * factor) % base) / whole;
    for (const auto& [first, chance] : {std::pair(moved, 1 - wraps), {moved - whole, wraps}}) {
      for (const auto& [second, own] : {std::pair(later, 1 - later), {later - 1, later}}) {
        const float weight = chance * own * (carry == 1 ? carries : 1 - carries);
        float cells = 2 * unit * std::fabs(first + second);
        for (size_t bits = 1; bits < shares.size() && cells < 1 && weight > 0; ++bits, cells *= 2)
          shares[bits] += weight * (1 - cells);
      }
    }
  }
}

std::vector<u32> logarithms_modulo(u32 prime) {
  std::vector<u32> logarithms(prime);
  const u64 root = common_root(prime, prime);
  for (u64 exponent = 0, residue = 1; exponent + 1 < prime; ++exponent, residue = residue * root % prime)
    logarithms[residue] = static_cast<u32>(exponent % (prime / 2));
  return logarithms;
}

/// The open coordinate's g, for all factors. At so many bits, one or two digits of a lag matter: an earlier one that is
/// not 0 parts its points, and a later one hardly moves them.
class OpenDigits {
 public:
  OpenDigits(const Coordinate& unit, LagSum sum, std::span<const u32> logarithms, u64 points, size_t level)
      : base_(unit.base()),
        logarithms_(logarithms),
        by_bits_(level),
        least_settled_(points, static_cast<u8>(2 * level)),
        places_(points),
        top_(sum == LagSum::carried ? 1 : static_cast<u64>(power(base_, digit_count(base_, points - 1) - 1))) {
    const u32 base = base_;
    std::vector<u8> least_by_place(digit_count(base, points - 1), static_cast<u8>(level));
    for (size_t bits = 1; bits < level; ++bits) {
      Digits& own = by_bits_[bits];
      float cells = std::ldexp(1.0F, static_cast<int>(bits)) / static_cast<float>(base);
      while (cells > 2.5F) {
        cells /= static_cast<float>(base);
        ++own.first;
      }
      own.last = own.first + (cells > 0.1F ? 1 : 0);
      const float first_cells = cells;
      for (size_t digit = 0; digit <= own.last - own.first; ++digit, cells /= static_cast<float>(base))
        own.shares[digit] = shares_at(cells, own.first + digit == 0);
      for (size_t place = own.first; place < least_by_place.size() && (bits + 1 == level || 2 * first_cells > 2.5F);
           ++place)
        least_by_place[place] = static_cast<u8>(level - bits);
    }
    for_each_lead(unit, points, [&](u64 lag, const Lead& lead) {
      places_[lag] = {static_cast<u16>(lead.place), static_cast<u16>(logarithms[lead.digit])};
      least_settled_[lag] = least_by_place[lead.place];
    });
  }

  size_t period() const { return base_ / 2; }
  /// The fewest settled bits of a shape to which each lag can add.
  std::span<const u8> least_settled() const { return least_settled_; }

  /// Only an index's last digit can leave the points, if nothing is carried. Without one, a lag's negative is a lag
  /// too.
  float pairs_at(u64 lag) const {
    return static_cast<float>(lag < top_ ? places_.size() / 2 : places_.size() - lag / top_ * top_);
  }

  /// Adds a lag's weight to those of a shape, which has 2 period + 1.
  void add(size_t lag, size_t bits, float weight, float* weights) const {
    const Place place = places_[lag];
    const size_t first = by_bits_[bits].first;
    if (place.digit < first) return;
    weights[place.digit > by_bits_[bits].last ? 2 * period() : (place.digit - first) * period() + place.logarithm] +=
        weight;
  }

  void correlate(size_t bits, const float* weights, std::span<float> by_factor) const {
    std::ranges::fill(by_factor, weights[2 * period()]);
    for (size_t digit = 0; digit <= by_bits_[bits].last - by_bits_[bits].first; ++digit) {
      for (size_t logarithm = 0; logarithm < period(); ++logarithm) {
        const float weight = weights[digit * period() + logarithm];
        if (weight == 0) continue;
        const float* shares = &by_bits_[bits].shares[digit][logarithm];
        for (size_t f = 0; f < by_factor.size(); ++f) by_factor[f] += weight * shares[f];
      }
    }
  }

 private:
  /// Of a lag's first digit that is not 0.
  struct Place {
    u16 digit;
    u16 logarithm;
  };
  struct Digits {
    size_t first = 0;
    size_t last = 0;
    /// By the logarithm of the digit times the factor, twice over.
    std::array<std::vector<float>, 2> shares;
  };

  /// For a digit whose unit is so many cells, as a mean over the next digit.
  std::vector<float> shares_at(float cells, bool leads) const {
    const auto mean_overlap = [&](u32 moved) {
      float sum = 0;
      for (int fifths = -4; fifths <= 4; ++fifths)
        sum += static_cast<float>(5 - std::abs(fifths)) *
               overlap(cells * (static_cast<float>(moved) + static_cast<float>(fifths) / 5));
      return sum / 25;
    };
    std::vector<float> shares(2 * period());
    for (u32 moved = 1; moved <= period(); ++moved) {
      const float wraps = leads ? 0 : static_cast<float>(moved) / static_cast<float>(base_);
      shares[logarithms_[moved]] = shares[logarithms_[moved] + period()] =
          (1 - wraps) * mean_overlap(moved) + wraps * mean_overlap(base_ - moved);
    }
    return shares;
  }

  u32 base_;
  std::span<const u32> logarithms_;
  std::vector<Digits> by_bits_;
  std::vector<u8> least_settled_;
  std::vector<Place> places_;
  u64 top_;
};

/// With one settled coordinate, `second` is null.
DigitForecast::Worst worst_shapes(const OpenDigits& open, const LagShares& first, const LagShares* second,
                                  size_t level) {
  const size_t width = 2 * open.period() + 1;
  const size_t least_second = second == nullptr ? 0 : 1;
  const size_t most_second = second == nullptr ? 0 : level;
  thread_local std::vector<float> weights;
  weights.assign(level * (most_second + 1) * width, 0);
  const std::span<const u8> least = open.least_settled();
  const float alone = 1;
  for (u32 lag = 1; lag < least.size(); ++lag) {
    const size_t first_reach = first.reaches[lag];
    const size_t second_reach = second == nullptr ? 0 : second->reaches[lag];
    if (first_reach + second_reach < least[lag]) continue;
    const float* first_shares = &first.shares[first.rows[lag]];
    const float* second_shares = second == nullptr ? &alone : &second->shares[second->rows[lag]];
    const float pairs = open.pairs_at(lag);
    for (size_t b = least_second; b <= second_reach; ++b) {
      for (size_t a = least[lag] > b ? least[lag] - b : 1; a <= first_reach && a + b < level; ++a)
        open.add(lag, level - a - b, pairs * first_shares[a] * second_shares[b], &weights[(b * level + a) * width]);
    }
  }

  DigitForecast::Worst worst{std::vector<float>(open.period(), -1), std::vector<std::array<u8, 3>>(open.period())};
  std::vector<float> by_factor(open.period());
  for (size_t b = least_second; b <= most_second; ++b) {
    for (size_t a = 1; a + b < level; ++a) {
      open.correlate(level - a - b, &weights[(b * level + a) * width], by_factor);
      std::array shape{static_cast<u8>(a), static_cast<u8>(b), u8{0}};
      shape[least_second + 1] = static_cast<u8>(level - a - b);
      for (size_t f = 0; f < by_factor.size(); ++f) {
        if (by_factor[f] > worst.pairs[f]) std::tie(worst.pairs[f], worst.shapes[f]) = std::pair(by_factor[f], shape);
      }
    }
  }
  return worst;
}

}  // namespace

LagShares lag_shares(const Coordinate& coordinate, LagSum sum, u64 points, size_t level) {
  const u64 base = coordinate.base();
  const u64 factor = cell_at(coordinate, 1, base);
  LagShares found{std::vector<u8>(points), std::vector<u32>(points), std::vector<float>(level)};
  struct Row {
    u32 begin = 0;
    u8 reach = 0;
  };
  const auto new_row = [&](u64 lag, const Lead& lead) {
    const size_t begin = found.shares.size();
    found.shares.resize(begin + level);
    const std::span shares = std::span(found.shares).last(level);
    if (base == 2) {
      std::ranges::fill(shares.first(std::min(lead.place + 1, level)), 1);
    } else {
      const auto added = static_cast<float>(sum == LagSum::carried ? lag / power(base, lead.place) % base : 0);
      add_shares(base, lead, factor, added / static_cast<float>(base), shares);
    }
    const auto reach = std::ranges::count_if(shares.subspan(1), [](float share) { return share > kLeastShare; });
    return Row{static_cast<u32>(begin), static_cast<u8>(reach)};
  };
  // For each place: a row for each far digit, and then for each near one a row for each next digit.
  const u64 width = (2 * kNearDigits + 2) * base;
  std::vector<Row> rows(digit_count(base, points - 1) * width);
  for_each_lead(coordinate, points, [&](u64 lag, const Lead& lead) {
    const u64 nearness = (lead.digit + kNearDigits) % base;
    Row& row =
        rows[lead.place * width + (nearness <= 2 * kNearDigits ? (nearness + 1) * base + lead.next : lead.digit)];
    if (row.begin == 0) row = new_row(lag, lead);
    std::tie(found.rows[lag], found.reaches[lag]) = std::pair(row.begin, row.reach);
  });
  return found;
}

DigitForecast::DigitForecast(const Coordinate& unit, LagSum sum, std::span<const Projection> neighbours,
                             const std::map<size_t, const LagShares*>& shares, u64 points, size_t level, size_t threads)
    : logarithms_(logarithms_modulo(unit.base())), by_companion_(neighbours.size() + 1) {
  const OpenDigits own(unit, sum, logarithms_, points, level);
  parallel_for(neighbours.size(), threads, [&](size_t i, size_t) {
    const Projection& others = neighbours[i];
    by_companion_[i + 1] =
        worst_shapes(own, *shares.at(others.front()), others.size() > 1 ? shares.at(others.back()) : nullptr, level);
  });
}

std::vector<Suspect> DigitForecast::suspects(u64 factor) const {
  const size_t f = logarithms_[factor];
  std::vector<Suspect> found;
  for (size_t p = 1; p < by_companion_.size(); ++p) {
    const std::array<u8, 3>& k = by_companion_[p].shapes[f];
    found.push_back({p, {k[0], k[1], k[2]}});
  }
  std::ranges::sort(found, std::greater(),
                    [&](const Suspect& suspect) { return by_companion_[suspect.companion].pairs[f]; });
  return found;
}

}  // namespace cbs
