#include "criteria/max/sieve_order.hpp"

#include <algorithm>

namespace cbs {
namespace {

struct RankedShape {
  u64 settled_pairs;
  SieveShape shape;
};

/// For each round, how many of the best remaining shapes take 1, 2 and 3 bits from the candidate. Each round about
/// halves the field, as measured on searches of 1000 to 16000 points.
constexpr std::array<std::array<size_t, 3>, 6> kSieveSchedule{
    {{8, 8, 0}, {0, 24, 0}, {0, 32, 0}, {0, 0, 32}, {0, 0, 48}, {0, 0, 68}}};

}  // namespace

SettledCounts count_settled(const Counter& counter, const Columns& columns, u64 points) {
  const std::span<const Tally> found = counter.count(columns).front();
  return {{found.begin(), found.end()}, largest_of(found, columns, points)};
}

SieveOrder sieve_order(const Neighbourhood& neighbourhood, std::span<const SettledCounts* const> counts, u64 points,
                       size_t level) {
  SieveOrder order{{}, std::vector<double>(neighbourhood.companions.size())};
  std::array<std::vector<RankedShape>, kSieveBits> by_bits;
  for (size_t p = 1; p <= counts.size(); ++p) {
    const Projection& others = neighbourhood.companions[p];
    const std::array columns{neighbourhood.settled[others.front()]->bits.data(),
                             neighbourhood.settled[others.back()]->bits.data()};
    for (const Tally& tally : counts[p - 1]->tallies) {
      const size_t settled_level = size_t{tally.k[0]} + tally.k[1];
      if (settled_level >= level || settled_level + kSieveBits < level) continue;
      const size_t bits = level - settled_level;
      by_bits[bits - 1].push_back({tally.pairs, {columns, {tally.k[0], tally.k[1]}, static_cast<u8>(bits)}});
      order.crowding[p] += tally.cells * static_cast<double>(tally.pairs + points);
    }
  }

  for (auto& shapes : by_bits) std::ranges::sort(shapes, {}, &RankedShape::settled_pairs);
  for (const auto& portions : kSieveSchedule) {
    std::vector<SieveShape> round;
    for (size_t b = 0; b < portions.size(); ++b) {
      for (size_t i = 0; i < portions[b] && !by_bits[b].empty(); ++i, by_bits[b].pop_back())
        round.push_back(by_bits[b].back().shape);
    }
    if (!round.empty()) order.rounds.push_back(std::move(round));
  }
  return order;
}

}  // namespace cbs
