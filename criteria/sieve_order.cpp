#include "criteria/sieve_order.hpp"

#include <algorithm>

namespace cbs {
namespace {

/// Ranking more projections than this would cost more than it saves.
constexpr size_t kRankedCompanions = 400;
/// Offsets into the sieve's table are 32-bit, and far past the caches it gains little.
constexpr u64 kMostSievedPoints = u64{1} << 22;
constexpr size_t kFewestSieved = 8;

struct RankedShape {
  u64 settled_pairs;
  SieveShape shape;
};

/// A number of the best remaining shapes that take `bits` from the candidate.
struct Portion {
  size_t bits;
  size_t shapes;
};

/// Each round about halves the field. Measured on Halton and lattice searches of 1000 to 16000 points.
const std::vector<std::vector<Portion>>& sieve_schedule() {
  static const std::vector<std::vector<Portion>> schedule{{{1, 8}, {2, 8}}, {{2, 20}}, {{2, 16}, {3, 12}},
                                                          {{3, 28}},        {{3, 44}}, {{3, 64}}};
  return schedule;
}

}  // namespace

const SettledCounts::Counts& SettledCounts::get(std::span<const CellsPtr> settled, const Projection& projection,
                                                size_t size_index, const Counter& counter, u64 points) {
  const CellsPtr& first = settled[projection.front()];
  const CellsPtr& last = settled[projection.back()];
  const Key key{first.get(), last.get(), size_index};
  if (auto kept = previous_.extract(key)) current_.insert(std::move(kept));
  const auto [place, is_new] = current_.try_emplace(key);
  if (is_new) {
    const Columns columns(settled, projection);
    const std::span<const Tally> tallies = counter.count(columns).front();
    place->second = {{first, last}, {tallies.begin(), tallies.end()}, largest_of(tallies, columns, points)};
  }
  return place->second;
}

void SettledCounts::sweep() { previous_ = std::exchange(current_, {}); }

SieveOrder sieve_order(const Scope& scope, const Company& company, size_t candidates, size_t size_index,
                       std::span<const Counter> counters, SettledCounts& counts) {
  const u64 points = scope.sample.sizes[size_index];
  SieveOrder order{std::min(scope.depth_at(points), floor_log(2, points)), {}, {}};
  order.crowding.resize(company.companions.size());
  // Four-bit counters need cells that hold only a few points.
  const bool applies = scope.base == 2U && (points >> order.level) < 6 && points <= kMostSievedPoints;
  if (!applies || candidates < kFewestSieved) return order;

  std::array<std::vector<RankedShape>, kSieveBits + 1> by_bits;
  for (size_t p = 1; p < std::min(company.companions.size(), kRankedCompanions); ++p) {
    const Projection& others = company.companions[p];
    if (others.size() > 2 || others.size() >= counters.size()) break;
    const std::array columns{company.settled[others.front()]->bits.data(), company.settled[others.back()]->bits.data()};
    for (const Tally& tally :
         counts.get(company.settled, others, size_index, counters[others.size() - 1], points).tallies) {
      const size_t level = size_t{tally.k[0]} + tally.k[1];
      if (level >= order.level || level + kSieveBits < order.level) continue;
      const size_t bits = order.level - level;
      by_bits[bits].push_back({tally.pairs, {columns, {tally.k[0], tally.k[1]}, static_cast<u8>(bits)}});
      order.crowding[p] += tally.cells * static_cast<double>(tally.pairs + points);
    }
  }
  for (auto& shapes : by_bits) std::ranges::sort(shapes, {}, &RankedShape::settled_pairs);
  for (const auto& portions : sieve_schedule()) {
    std::vector<SieveShape> round;
    for (const Portion& portion : portions) {
      auto& remaining = by_bits[portion.bits];
      for (size_t i = 0; i < portion.shapes && !remaining.empty(); ++i, remaining.pop_back()) {
        round.push_back(remaining.back().shape);
      }
    }
    if (!round.empty()) order.rounds.push_back(std::move(round));
  }
  return order;
}

}  // namespace cbs
