// `max` in stages. First a screening at each size, which cheaply raises the bounds of many candidates, then the exact
// count of each projection. Screening counts the one shape that a forecast picks for each candidate. Where no forecast
// applies, it is rounds of the sieve. In a large lattice even one count is dear, so bounds from short vectors come
// first, and those vectors count its finest levels too.

#include "criteria/max/max_contest.hpp"

#include <algorithm>

#include "criteria/counting/histogram_kernel.hpp"
#include "criteria/counting/neighbourhood.hpp"
#include "criteria/counting/small_base.hpp"
#include "criteria/max/forecast.hpp"
#include "criteria/max/lattice_neighbours.hpp"
#include "criteria/max/settled_cache.hpp"
#include "criteria/max/sieve_order.hpp"
#include "criteria/max/vector_count.hpp"

namespace cbs {
namespace {

/// Rejecting one candidate by exact counts costs about as much as sieving this many shapes.
constexpr size_t kShapesPerTrial = 10;
/// Screening more projections, or fewer candidates, would cost more than it saves.
constexpr size_t kMostScreenedCompanions = 400;
constexpr size_t kFewestScreened = 8;
/// Offsets into the sieve's table are 32-bit, and far past the caches it gains little.
constexpr u64 kMostScreenedPoints = u64{1} << 22;

/// In a smaller lattice, counting a shape costs less than finding short vectors does.
constexpr u64 kFewestForShortVectors = u64{1} << 15;

/// A lattice's worst cells are nearly always among those of its finest levels.
constexpr size_t kFineLevels = 3;

struct MaxContext {
  const Scope& scope;
  bool inherit;
  std::vector<std::vector<Counter>> counters;
  CellCache cache;
  SettledCache<SettledCounts> settled_counts;
  SettledCache<CloseLags> close_lags;
};

class MaxContest final : public Contest {
 public:
  MaxContest(const OpenCoordinate& open, MaxContext& context)
      : scope_(context.scope),
        threads_(open.threads),
        counters_(context.counters),
        neighbourhood_(open, scope_, context.cache, counters_.back().size()) {
    context.settled_counts.sweep();
    context.close_lags.sweep();
    forecasts_.resize(counters_.size());
    coarse_counters_.resize(counters_.size());
    for (size_t s = 0; s < counters_.size(); ++s) {
      if (context.inherit) inherit(open.j, s, context);
      add_stages(s, open.alternatives, context);
    }
    // Any size may hold the worst value, and every screening is cheaper than any count.
    std::stable_partition(stages_.begin(), stages_.end(),
                          [](const Stage& stage) { return stage.kind < Stage::Kind::fine_count; });
  }

  size_t stages() const override { return stages_.size(); }
  size_t batch(size_t stage) const override {
    static_assert(kSieveLanes == kOverlapLanes);
    const Stage::Kind kind = stages_[stage].kind;
    return kind == Stage::Kind::forecast || kind == Stage::Kind::sieve || kind == Stage::Kind::lags ? kSieveLanes : 1;
  }
  /// Each run may count its best candidate in full, which in a large lattice costs as much as screening thousands.
  size_t grain() const override {
    return stages_.front().kind == Stage::Kind::lags ? scope_.sample.largest() / 16 : batch(0);
  }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    records_.clear();
    records_.resize(candidates.size());
    return fresh_trials(candidates, floor_.approximate());
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    const Stage& stage = stages_[trials.front().stage];
    if (stage.kind == Stage::Kind::count) return count(stage, trials.front(), cutoffs.pause);
    if (stage.kind == Stage::Kind::shapes || stage.kind == Stage::Kind::fine_count)
      return count_lattice_shapes(stage, trials.front(), cutoffs.pause);
    if (stage.kind == Stage::Kind::forecast) {
      count_suspects(stage, trials);
    } else if (stage.kind == Stage::Kind::lags) {
      bound_by_lags(stage, trials);
    } else if (stage.kind == Stage::Kind::vectors) {
      bound_by_short_vectors(stage, trials.front(), cutoffs.lost);
    } else if (stage.kind == Stage::Kind::crowded) {
      const Record& record = records_[trials.front().slot];
      if (const auto* crowded = record.crowded.get())
        note_screening(stage, trials.front(), lattice_pairs(stage, trials.front(), crowded->first, crowded->second));
    } else if (trials.size() * kShapesPerTrial >= stage.shapes.size()) {
      sift(stage, trials);
    }
    for (Trial& trial : trials) ++trial.stage;
  }

  Rational score(const Trial& trial) const override { return bound_of(records_[trial.slot]).exact(); }
  bool reaches(const Trial& trial, const Rational& value) const override {
    return bound_of(records_[trial.slot]).reaches(value);
  }

 private:
  struct Stage {
    enum class Kind { forecast, sieve, lags, vectors, crowded, shapes, fine_count, count };
    Kind kind;
    size_t size_index;
    /// Of the shapes that screen.
    size_t level;
    std::vector<SieveShape> shapes;
    /// In the order of counting.
    std::vector<u32> companions;
  };

  /// Most trials end at their screening, so that is all that most records hold.
  struct Record {
    const Stage* screened_by = nullptr;
    u64 pairs = 0;
    std::unique_ptr<CbValue> counted;
    /// The companion and shape that its short vectors point to.
    std::unique_ptr<std::pair<size_t, Shape>> crowded;
  };

  std::vector<const SettledCounts*> counts_of(std::span<const Projection> projections, size_t s,
                                              MaxContext& context) const {
    return context.settled_counts.get(
        neighbourhood_.settled, projections, s, threads_, [&](const Projection& projection) {
          return count_settled(counters_[s][projection.size() - 1], {neighbourhood_.settled, projection},
                               scope_.sample.sizes[s]);
        });
  }

  void inherit(size_t j, size_t s, MaxContext& context) {
    std::vector<Projection> inside;
    for (size_t a = j - std::min({j, scope_.window(2, j), scope_.reach()}); a < j; ++a) {
      inside.push_back({a});
      for (size_t b = a + 1; b < j && counters_[s].size() > 1; ++b) inside.push_back({a, b});
    }
    for (const SettledCounts* counts : counts_of(inside, s, context)) floor_ = std::max(floor_, counts->largest);
  }

  void add_stages(size_t s, const Alternatives& alternatives, MaxContext& context) {
    const u64 points = scope_.sample.sizes[s];
    const u32 base = scope_.base.value_or(2);
    const size_t level = std::min(scope_.depth_at(points), floor_log(base, points));
    const u64 cells = cells_at(level);
    std::vector<u32> companions(neighbourhood_.companions_up_to(counters_[s].size()));
    std::iota(companions.begin(), companions.end(), 0);

    // Both kinds of screening need cells that hold only a few points.
    const size_t screened = std::min({companions.size(), neighbourhood_.companions_up_to(3), kMostScreenedCompanions});
    const bool suits_base = scope_.base == 2U || (scope_.base && base <= 32 && level > 1 &&
                                                  cells <= kMostSmallBaseCells && cells >= 8 * u64{base});
    const bool screens = suits_base && points / cells < std::max(base, 6U) && points <= kMostScreenedPoints &&
                         screened > 1 && alternatives.count >= kFewestScreened;
    const auto others = std::span(neighbourhood_.companions).subspan(1, screened - 1);
    if (screens && Forecast::applies(alternatives, points, cells)) {
      const DigitProduct& product = neighbourhood_.candidates.product();
      const auto lags =
          context.close_lags.get(neighbourhood_.settled, others, s, threads_, [&](const Projection& projection) {
            return close_lags({neighbourhood_.settled, projection}, points, level, product.is_lattice());
          });
      forecasts_[s].emplace(product, points, lags);
      if (base == 2 && points >= kFewestForShortVectors && !neighbourhood_.generators.empty()) {
        lattice_ = std::make_unique<LatticeNeighbours>(neighbourhood_, screened);
        add_lattice_stages(
            s, level, screened == companions.size() && level == scope_.depth_at(points) && level >= 2 * kFineLevels);
      } else {
        stages_.push_back({Stage::Kind::forecast, s, level, {}, {}});
      }
    } else if (screens && base == 2) {
      SieveOrder order = sieve_order(neighbourhood_, counts_of(others, s, context), points, level);
      for (auto& round : order.rounds) stages_.push_back({Stage::Kind::sieve, s, level, std::move(round), {}});
      std::ranges::stable_sort(
          companions, {}, [&](size_t p) { return std::pair(neighbourhood_.companions[p].size(), -order.crowding[p]); });
    }
    stages_.push_back({Stage::Kind::count, s, 0, {}, std::move(companions)});
  }

  /// Unless they `cover` all projections and the finest levels, they only screen.
  void add_lattice_stages(size_t s, size_t level, bool cover) {
    const u64 points = scope_.sample.sizes[s];
    // Alone, every generator gives the same points. The best often tie at their value, and then the first one ends it.
    const Cells& alone = neighbourhood_.candidates.get(1, bits_read_by(counters_[s]), points);
    floor_ = std::max(floor_, counters_[s].front().largest({neighbourhood_.settled, {}, &alone}));
    for (const auto kind : {Stage::Kind::lags, Stage::Kind::vectors, Stage::Kind::crowded})
      stages_.push_back({kind, s, level, {}, {}});
    for (size_t coarser = 0; coarser < kFineLevels; ++coarser) {
      stages_.push_back({Stage::Kind::shapes, s, level - coarser, {}, {}});
      if (cover) stages_.push_back({Stage::Kind::fine_count, s, level - coarser, {}, {}});
    }
    for (size_t order = 1; cover && order <= counters_[s].size(); ++order)
      coarse_counters_[s].emplace_back(scope_, order, ShapeRange{1, kAll, level - kFineLevels}, std::vector{points});
  }

  u64 cells_at(size_t level) const { return static_cast<u64>(power(scope_.base.value_or(2), level)); }

  CbValue bound_of(const Record& record) const {
    const CbValue& counted = record.counted ? *record.counted : floor_;
    const Stage* stage = record.screened_by;
    return stage == nullptr ? counted
                            : std::max(counted, CbValue(cells_at(stage->level), record.pairs,
                                                        scope_.sample.sizes[stage->size_index]));
  }

  /// A bound that doubles cannot tell from the last one is dropped, which is safe: the count finds it again.
  void note_screening(const Stage& stage, Trial& trial, u64 pairs) {
    const double value = CbValue::approximate_at(cells_at(stage.level), pairs, scope_.sample.sizes[stage.size_index]);
    if (value <= trial.lower) return;
    trial.lower = value;
    records_[trial.slot].screened_by = &stage;
    records_[trial.slot].pairs = pairs;
  }

  u64 count_one_shape(const Stage& stage, const Trial& trial, size_t companion, const Shape& k) const {
    const u64 points = scope_.sample.sizes[stage.size_index];
    std::array<const u32*, 3> columns{};
    size_t order = 0;
    for (const size_t j : neighbourhood_.companions[companion])
      columns[order++] = neighbourhood_.settled[j]->bits.data();
    columns[order] = neighbourhood_.candidates.get(trial.candidate, k[order], points).bits.data();
    const auto used = std::span(columns).first(order + 1);
    if (scope_.base == 2U) return count_shape(used, k, points);
    u64 found = 0;
    count_in_small_base(used, scope_.base.value_or(2), k, {&points, 1}, [&](size_t, u64 pairs) { found = pairs; });
    return found;
  }

  void count_suspects(const Stage& stage, std::span<Trial> trials) {
    const auto suspects = forecasts_[stage.size_index]->suspects(trials);
    for (size_t lane = 0; lane < trials.size(); ++lane)
      note_screening(stage, trials[lane],
                     count_one_shape(stage, trials[lane], suspects[lane].companion, *suspects[lane].k));
  }

  LatticeProjection lattice_projection(const Stage& stage, size_t companion, u64 candidate) const {
    return lattice_->projection(scope_.sample.sizes[stage.size_index], companion, candidate);
  }

  void bound_by_lags(const Stage& stage, std::span<Trial> trials) {
    const auto suspects = forecasts_[stage.size_index]->suspects(trials);
    const u64 n = scope_.sample.sizes[stage.size_index];
    for (size_t lane = 0; lane < trials.size(); ++lane)
      note_screening(stage, trials[lane], lattice_->sure_pairs_of(suspects[lane], n, trials[lane].candidate));
  }

  void bound_by_short_vectors(const Stage& stage, Trial& trial, double lost) {
    auto& crowded = records_[trial.slot].crowded;
    crowded.reset();
    double forecast = 0;
    for (size_t p = 1; p < lattice_->companions() && trial.lower <= lost; ++p) {
      const ShortVectorScan scan = scan_short_vectors(lattice_projection(stage, p, trial.candidate), stage.level);
      note_screening(stage, trial, scan.sure_pairs);
      if (scan.most_crowded.forecast <= forecast) continue;
      forecast = scan.most_crowded.forecast;
      crowded = std::make_unique<std::pair<size_t, Shape>>(p, scan.most_crowded.k);
    }
  }

  u64 lattice_pairs(const Stage& stage, const Trial& trial, size_t companion, const Shape& k) const {
    const auto pairs = pairs_by_vectors(lattice_projection(stage, companion, trial.candidate), k);
    return pairs ? *pairs : count_one_shape(stage, trial, companion, k);
  }

  /// Counts the shapes of one level: in a screening, only those whose forecast would raise the bound.
  void count_lattice_shapes(const Stage& stage, Trial& trial, double pause) {
    const u64 points = scope_.sample.sizes[stage.size_index];
    const u64 cells = cells_at(stage.level);
    do {
      const LatticeProjection lattice = lattice_projection(stage, ++trial.position, trial.candidate);
      for_each_shape(lattice.order, {1, kAll, stage.level}, [&](const Shape& k) {
        if (level_of(k) != stage.level) return;
        if (stage.kind == Stage::Kind::fine_count) {
          note_count(trial, CbValue(cells, lattice_pairs(stage, trial, trial.position, k), points));
        } else if (CbValue::approximate_at(cells, 1, points) * forecast_pairs(lattice, k) > trial.lower) {
          note_screening(stage, trial, lattice_pairs(stage, trial, trial.position, k));
        }
      });
    } while (trial.position + 1 < lattice_->companions() && trial.lower <= pause);
    if (trial.position + 1 < lattice_->companions()) return;
    ++trial.stage;
    trial.position = 0;
  }

  void sift(const Stage& stage, std::span<Trial> trials) {
    thread_local Sieve sieve;
    const u64 points = scope_.sample.sizes[stage.size_index];
    sieve.start(points, trials.size());
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      sieve.load(lane, neighbourhood_.candidates.get(trials[lane].candidate, kSieveBits, points).bits.data());
    }
    const auto pairs = sieve.largest_pairs(stage.shapes);
    for (size_t lane = 0; lane < trials.size(); ++lane) note_screening(stage, trials[lane], pairs[lane]);
  }

  void note_count(Trial& trial, CbValue value) {
    std::unique_ptr<CbValue>& largest = records_[trial.slot].counted;
    if (!largest) largest = std::make_unique<CbValue>(floor_);
    trial.lower = std::max(trial.lower, value.approximate());
    if (*largest < value) *largest = std::move(value);
  }

  void count(const Stage& stage, Trial& trial, double pause) {
    const std::vector<Counter>& coarse = coarse_counters_[stage.size_index];
    const std::vector<Counter>& counters = coarse.empty() ? counters_[stage.size_index] : coarse;
    const Cells& cells =
        neighbourhood_.candidates.get(trial.candidate, bits_read_by(counters), scope_.sample.sizes[stage.size_index]);
    do {
      const Projection& others = neighbourhood_.companions[stage.companions[trial.position]];
      note_count(trial, counters[others.size()].largest({neighbourhood_.settled, others, &cells}));
    } while (++trial.position < stage.companions.size() && trial.lower <= pause);
    if (trial.position == stage.companions.size()) {
      ++trial.stage;
      trial.position = 0;
    }
  }

  const Scope& scope_;
  size_t threads_;
  const std::vector<std::vector<Counter>>& counters_;
  Neighbourhood neighbourhood_;
  CbValue floor_;
  std::vector<std::optional<Forecast>> forecasts_;  // by size
  std::unique_ptr<LatticeNeighbours> lattice_;
  std::vector<std::vector<Counter>> coarse_counters_;  // by size: for the levels that short vectors leave
  std::vector<Stage> stages_;
  std::vector<Record> records_;  // by trial
};

class MaxRacer final : public Racer {
 public:
  explicit MaxRacer(MaxContext context) : context_(std::move(context)) {}

  std::unique_ptr<Contest> open(const OpenCoordinate& open) override {
    return std::make_unique<MaxContest>(open, context_);
  }

 private:
  MaxContext context_;
};

}  // namespace

std::unique_ptr<Racer> max_racer(const Scope& scope, size_t dimensions, bool inherit) {
  return std::make_unique<MaxRacer>(
      MaxContext{scope, inherit, counters_for(scope, dimensions), CellCache(scope), {}, {}});
}

}  // namespace cbs
