#include "criteria/windowed/column_ranks.hpp"

#include <cmath>

#include <map>
#include <set>

#include "criteria/counting/counter.hpp"
#include "sequences/row_space.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

/// C_2(k) at one size, for a level and a rank.
struct RankValue {
  size_t m = 1;
  size_t level = 0;
  size_t rank = 1;

  /// Good to a rounding.
  double approximate() const {
    return std::ldexp(static_cast<double>((u64{1} << (m - rank)) - 1) / static_cast<double>((u64{1} << m) - 1),
                      static_cast<int>(level));
  }
  Rational exact() const { return dyadic((u64{1} << (m - rank)) - 1, static_cast<int>(level)) / ((u64{1} << m) - 1); }
  auto operator<=>(const RankValue&) const = default;  // NOLINT(*-use-nullptr): it takes the 0 of <=> for one
};

/// An equation is a mask of the candidate's bits, whose last bit is always 1 and so stands for a constant.
using Equations = std::vector<u32>;

/// What the shapes of some projections say about the candidates.
struct Findings {
  /// Every candidate has these values.
  std::set<RankValue> sure;
  double floor = 0;
  /// Those that satisfy all the equations of a set have its value.
  std::map<RankValue, std::vector<Equations>> conditional;

  bool matters(const RankValue& value) const { return value.approximate() > floor * (1 - kDoubleSlack); }
  void add_sure(const RankValue& value) {
    if (!matters(value)) return;
    floor = std::max(floor, value.approximate());
    sure.insert(value);
  }
};

/// Goes through the shapes of a projection. A row has the other columns in its upper half, and in the lower its entry
/// in the open column, as an equation.
class ShapeWalk {
 public:
  ShapeWalk(std::span<const std::vector<u64>* const> rows, size_t m, size_t depth, Findings& findings)
      : rows_(rows), m_(m), depth_(depth), findings_(findings) {}

  void descend(size_t place, size_t level) {
    if (place == rows_.size()) return note(level);
    const size_t size = space_.rank();
    const size_t equations = equations_.size();
    for (const u64 row : *rows_[place]) {
      if (level + rows_.size() - place > depth_) break;
      const u64 rest = space_.reduced(row);
      if (space_.add(rest) && rest >> 32 == 0) equations_.push_back(static_cast<u32>(rest));
      descend(place + 1, ++level);
      if (space_.rank() - equations_.size() + (always_gains() ? 1 : 0) == m_) break;
    }
    space_.shrink_to(size);
    equations_.resize(equations);
  }

 private:
  bool always_gains() const { return std::ranges::count(equations_, 1U) > 0; }

  void note(size_t level) {
    const RankValue without{m_, level, space_.rank() - equations_.size()};
    if (equations_.empty()) return findings_.add_sure(without);
    findings_.add_sure({m_, level, without.rank + 1});
    if (!always_gains() && findings_.matters(without)) findings_.conditional[without].push_back(equations_);
  }

  std::span<const std::vector<u64>* const> rows_;
  size_t m_;
  size_t depth_;
  Findings& findings_;
  BinaryRowSpace space_;
  Equations equations_;
};

class ColumnRanks final : public Transformer {
 public:
  ColumnRanks(const Scope& scope, std::unique_ptr<Valuer> valuer) : scope_(scope), valuer_(std::move(valuer)) {}

  size_t open(const OpenCoordinate& open) override {
    std::vector<Findings> by_thread(open.threads);
    for (const u64 size : scope_.sample.sizes) {
      const size_t m = floor_log(2, size);
      std::map<size_t, std::vector<u64>> rows;
      for (size_t i = open.j - std::min(open.j, scope_.reach()); i < std::min(open.end, open.j + scope_.reach() + 1);
           ++i)
        rows[i] = rows_of(*open.points.coordinates[i], m, open.alternatives.slot - 1, i == open.j);
      const std::vector<Projection> companions = scope_.companions(open.j, open.end, scope_.depth_at(size));
      parallel_for(companions.size(), open.threads, [&](size_t p, size_t thread) {
        std::vector<const std::vector<u64>*> own{&rows.at(open.j)};
        for (const size_t i : companions[p]) own.push_back(&rows.at(i));
        ShapeWalk(own, m, scope_.depth_at(size), by_thread[thread]).descend(0, 0);
      });
    }
    gather(by_thread);
    return 1;
  }

  std::optional<Choice> best_of(const Candidates& candidates, double /*lost*/) override {
    if (at_floor_ < candidates[0]) return std::nullopt;
    std::optional<std::pair<size_t, u64>> best;
    for (const u64 candidate : candidates.list()) {
      const auto satisfied = [&](const Equations& equations) {
        return std::ranges::none_of(
            equations, [&](u32 mask) { return __builtin_parity(mask & static_cast<u32>(candidate)) != 0; });
      };
      size_t tier = 0;
      while (tier + 1 < tiers_.size() && std::ranges::none_of(tiers_[tier].second, satisfied)) ++tier;
      if (!best || tier > best->first) best = {tier, candidate};
      if (tier + 1 < tiers_.size()) continue;
      at_floor_ = candidate;
      break;
    }
    return best ? std::optional(Choice{best->second, tiers_[best->first].first}) : std::nullopt;
  }

  Rational value(const PointSet& points, size_t j, size_t threads) override {
    return valuer_->value(points, j, threads);
  }

 private:
  /// Rows past the m-th are 0, and their shapes have no pairs, since the first m have full rank.
  static std::vector<u64> rows_of(const Coordinate& coordinate, size_t m, size_t column, bool is_open) {
    std::vector<u64> rows;
    for (size_t l = 0; l < m; ++l) {
      const u64 row = binary_row(*matrix_of(coordinate), l, m);
      const u64 entry = is_open && column < m && l < column ? u64{1} << (column - l) : row >> column & 1;
      rows.push_back((row & ~(u64{1} << column)) << 32 | entry);
    }
    return rows;
  }

  void gather(std::vector<Findings>& by_thread) {
    Rational floor;
    for (const Findings& findings : by_thread) {
      for (const RankValue& value : findings.sure) floor = std::max(floor, value.exact());
    }
    std::map<Rational, std::set<Equations>, std::greater<>> by_value{{floor, {}}};
    for (Findings& findings : by_thread) {
      for (auto& [value, sets] : findings.conditional) {
        if (value.exact() > floor) by_value[value.exact()].insert(sets.begin(), sets.end());
      }
    }
    tiers_.clear();
    for (const auto& [value, sets] : by_value) {
      std::vector<Equations>& own = tiers_.emplace_back(value, std::vector(sets.begin(), sets.end())).second;
      // The fewer its equations, the more candidates a set catches.
      std::ranges::stable_sort(own, {}, &Equations::size);
    }
    at_floor_ = ~u64{0};
  }

  const Scope& scope_;
  std::unique_ptr<Valuer> valuer_;
  /// By falling value. A candidate has the first of which it satisfies a set, or else the last.
  std::vector<std::pair<Rational, std::vector<Equations>>> tiers_;
  /// A candidate with the last value, which no larger one can beat.
  u64 at_floor_ = 0;
};

}  // namespace

std::unique_ptr<Transformer> column_ranks(const Scope& scope, std::unique_ptr<Valuer> valuer) {
  return std::make_unique<ColumnRanks>(scope, std::move(valuer));
}

}  // namespace cbs
