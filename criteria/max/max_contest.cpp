// `max` in stages. First a screening at each size, which cheaply raises the bounds of many candidates, then the exact
// count of each projection. Screening counts the few shapes that a forecast picks for each candidate. Where no forecast
// applies, it is rounds of the sieve. A large lattice has stages of its own.

#include "criteria/max/max_contest.hpp"

#include <algorithm>
#include <set>

#include "criteria/counting/neighbourhood.hpp"
#include "criteria/counting/small_base_simd.hpp"
#include "criteria/max/forecast.hpp"
#include "criteria/max/full_count.hpp"
#include "criteria/max/halton_forecast.hpp"
#include "criteria/max/lattice_stages.hpp"
#include "criteria/max/settled_cache.hpp"
#include "criteria/max/sieve_order.hpp"

namespace cbs {
namespace {

/// Rejecting one candidate by exact counts costs about as much as sieving this many shapes.
constexpr size_t kShapesPerTrial = 10;
/// Screening more projections, or fewer candidates, would cost more than it saves.
constexpr size_t kMostScreenedCompanions = 400;
constexpr size_t kFewestScreened = 8;
/// Offsets into the sieve's table are 32-bit, and far past the caches it gains little.
constexpr u64 kMostSievedPoints = u64{1} << 22;

/// In a smaller lattice, counting a shape costs less than finding short vectors does.
constexpr u64 kFewestForShortVectors = u64{1} << 14;

/// Of a Halton factor, before its projections are counted whole.
constexpr size_t kSuspectsCounted = 6;

struct MaxContext {
  const Scope& scope;
  bool inherit;
  std::vector<std::vector<Counter>> counters;
  CellCache cache;
  SettledCache<SettledCounts> settled_counts;
  SettledCache<CloseLags> close_lags;
  SettledCache<LagShares> lag_shares;
  /// By size: the value of a lattice's coordinate alone, which is the same for every generator.
  std::map<size_t, CbValue> alone;
  std::unique_ptr<Culprits> culprits = std::make_unique<Culprits>();
};

class MaxContest final : public Contest {
 public:
  MaxContest(const OpenCoordinate& open, MaxContext& context)
      : scope_(context.scope),
        threads_(open.threads),
        is_alone_(open.alternatives.count == 1),
        counters_(context.counters),
        culprits_(*context.culprits),
        neighbourhood_(open, scope_, context.cache, counters_.back().size()) {
    context.settled_counts.sweep();
    context.close_lags.sweep();
    context.lag_shares.sweep();
    culprits_.open(open.j, open.end);
    forecasts_.resize(counters_.size());
    halton_forecasts_.resize(counters_.size());
    coarse_counters_.resize(counters_.size());
    for (size_t s = 0; s < counters_.size(); ++s) {
      if (context.inherit) inherit(open.j, s, context);
      add_stages(s, open, context);
    }
    // Any size may hold the worst value, so the cheap stages of all sizes come before the dear ones of any.
    std::ranges::stable_sort(stages_, {}, &Stage::cost);
  }

  size_t stages() const override { return stages_.size(); }
  size_t batch(size_t stage) const override {
    static_assert(kSieveLanes == kOverlapLanes);
    const Stage::Kind kind = stages_[stage].kind;
    return kind >= Stage::Kind::forecast && kind <= Stage::Kind::close_lags ? kSieveLanes : 1;
  }
  /// A Halton forecast mostly names a factor's worst shape, so the first to be counted in full wins.
  bool takes_all_threads(size_t stage) const override { return stage < stages() && shares_projections(stages_[stage]); }
  /// Each run may count its best candidate in full, which costs as much as screening hundreds, and in a large lattice
  /// thousands.
  size_t grain() const override {
    if (stages_.front().kind == Stage::Kind::suspects) return 512;
    return lattice_ ? scope_.sample.largest() / 16 : batch(0);
  }

  std::vector<Trial> enter(std::span<const u64> candidates) override {
    if (lattice_) lattice_->enter(candidates.size());
    standings_.enter(candidates.size());
    full_count_.enter(candidates.size(), !lattice_);
    return fresh_trials(candidates, standings_.floor().approximate());
  }

  void advance(std::span<Trial> trials, const Cutoffs& cutoffs) override {
    if (!work_on(stages_[trials.front().stage], trials, cutoffs)) return;
    for (Trial& trial : trials) {
      ++trial.stage;
      trial.position = 0;
    }
  }

  Rational score(const Trial& trial) const override { return standings_.bound_of(trial).exact(); }
  bool reaches(const Trial& trial, const Rational& value) const override {
    return standings_.bound_of(trial).reaches(value);
  }

 private:
  struct Stage {
    enum class Kind { suspects, forecast, sieve, lags, close_lags, vectors, crowded, shapes, fine_count, count };
    Kind kind;
    /// Of the shapes that screen.
    Level level;
    std::vector<SieveShape> shapes = {};
    /// In the order of counting.
    std::vector<u32> companions = {};

    /// `crowded` must stay next to the `vectors` of its size, whose shape it counts.
    Kind cost() const {
      return kind == Kind::crowded ? Kind::vectors : std::clamp(kind, Kind::sieve, Kind::fine_count);
    }
  };

  /// False if it has paused before the stage's end.
  bool work_on(const Stage& stage, std::span<Trial> trials, const Cutoffs& cutoffs) {
    Trial& first = trials.front();
    switch (stage.kind) {
      case Stage::Kind::suspects: return count_halton_suspects(stage.level, first, cutoffs.pause);
      case Stage::Kind::forecast: count_suspects(stage.level, trials); break;
      case Stage::Kind::sieve: sift(stage, trials); break;
      case Stage::Kind::lags: lattice_->bound_by_lags(stage.level, *forecasts_[stage.level.size_index], trials); break;
      case Stage::Kind::close_lags:
        lattice_->bound_suspects(stage.level, *forecasts_[stage.level.size_index], trials);
        break;
      case Stage::Kind::vectors: return lattice_->bound_by_short_vectors(stage.level, first, cutoffs.pause);
      case Stage::Kind::crowded: lattice_->count_crowded(stage.level, first); break;
      case Stage::Kind::shapes:
        return lattice_->count_shapes(stage.level, LatticeStages::Shapes::likely, first, cutoffs.pause);
      case Stage::Kind::fine_count:
        return lattice_->count_shapes(stage.level, LatticeStages::Shapes::all, first, cutoffs.pause);
      case Stage::Kind::count: return count(stage, first, cutoffs.pause);
    }
    return true;
  }

  std::vector<const SettledCounts*> counts_of(std::span<const Projection> projections, size_t s,
                                              MaxContext& context) const {
    return context.settled_counts.get(
        neighbourhood_.settled, projections, s, threads_, [&](const Projection& projection) {
          return count_settled(counters_[s][projection.size() - 1], {neighbourhood_.settled, projection},
                               scope_.sample.sizes[s]);
        });
  }

  std::map<size_t, const LagShares*> shares_of(std::span<const Projection> projections, const PointSet& points,
                                               const Level& level, MaxContext& context) const {
    std::set<Projection> alone;
    for (const Projection& projection : projections) {
      for (const size_t j : projection) alone.insert({j});
    }
    const std::vector<Projection> listed(alone.begin(), alone.end());
    const auto found =
        context.lag_shares.get(neighbourhood_.settled, listed, level.size_index, threads_, [&](const Projection& own) {
          return lag_shares(*points.coordinates[own.front()], level.points, level.digits);
        });
    std::map<size_t, const LagShares*> shares;
    for (size_t i = 0; i < listed.size(); ++i) shares[listed[i].front()] = found[i];
    return shares;
  }

  void inherit(size_t j, size_t s, MaxContext& context) {
    std::vector<Projection> inside;
    for (size_t a = j - std::min({j, scope_.window(2, j), scope_.reach()}); a < j; ++a) {
      inside.push_back({a});
      for (size_t b = a + 1; b < j && counters_[s].size() > 1; ++b) inside.push_back({a, b});
    }
    for (const SettledCounts* counts : counts_of(inside, s, context)) standings_.raise_floor(counts->largest);
  }

  Level level_at(size_t s, size_t digits) const {
    return {s, scope_.sample.sizes[s], digits, static_cast<u64>(power(scope_.base.value_or(2), digits))};
  }

  void add_stages(size_t s, const OpenCoordinate& open, MaxContext& context) {
    const Alternatives& alternatives = open.alternatives;
    const u64 points = scope_.sample.sizes[s];
    const u32 base = scope_.base.value_or(2);
    const Level level = level_at(s, finest_level(scope_, points));
    std::vector<u32> companions(neighbourhood_.companions_up_to(counters_[s].size()));
    std::iota(companions.begin(), companions.end(), 0);

    // Both kinds of screening need cells that hold only a few points.
    const size_t screened = std::min({companions.size(), neighbourhood_.companions_up_to(3), kMostScreenedCompanions});
    const bool suits_base = scope_.base == 2U || (scope_.base && base <= 32 && level.digits > 1 &&
                                                  level.cells <= kMostSmallBaseCells && level.cells >= 8 * u64{base});
    const bool screens = suits_base && !scope_.by_ranks() && points / level.cells < std::max(base, 6U) &&
                         screened > 1 && alternatives.count >= kFewestScreened;
    const auto others = std::span(neighbourhood_.companions).subspan(1, screened - 1);
    if (screens && base == 2 && level.digits >= 8 && HaltonForecast::applies(open, neighbourhood_, screened, points)) {
      halton_forecasts_[s] = std::make_unique<HaltonForecast>(
          open, neighbourhood_, shares_of(others, open.points, level, context), screened, points, level.digits);
      stages_.push_back({Stage::Kind::suspects, level});
    } else if (screens && Forecast::applies(alternatives, points, level.cells)) {
      const DigitProduct& product = neighbourhood_.candidates.product();
      const auto lags =
          context.close_lags.get(neighbourhood_.settled, others, s, threads_, [&](const Projection& projection) {
            return close_lags({neighbourhood_.settled, projection}, points, level.digits, product.is_lattice());
          });
      forecasts_[s] = std::make_unique<Forecast>(product, points, lags);
      if (base == 2 && points >= kFewestForShortVectors && !neighbourhood_.generators.empty()) {
        if (!lattice_) lattice_ = std::make_unique<LatticeStages>(neighbourhood_, screened, standings_);
        add_lattice_stages(
            level,
            screened == companions.size() && level.digits == scope_.depth_at(points) && level.digits >= 2 * kFineLevels,
            context);
      } else {
        stages_.push_back({Stage::Kind::forecast, level});
      }
    } else if (screens && base == 2 && points <= kMostSievedPoints && culprits_.empty()) {
      SieveOrder order = sieve_order(neighbourhood_, counts_of(others, s, context), points, level.digits);
      for (auto& round : order.rounds) stages_.push_back({Stage::Kind::sieve, level, std::move(round)});
      std::ranges::stable_sort(
          companions, {}, [&](size_t p) { return std::pair(neighbourhood_.companions[p].size(), -order.crowding[p]); });
    }
    stages_.push_back({Stage::Kind::count, level, {}, std::move(companions)});
  }

  /// Unless they `cover` all projections and the finest levels, they only screen.
  void add_lattice_stages(const Level& finest, bool cover, MaxContext& context) {
    const size_t s = finest.size_index;
    // The best candidates often tie at this value, and then the first one ends the contest.
    if (!context.alone.contains(s)) {
      const Cells& cells = neighbourhood_.candidates.get(1, bits_read_by(counters_[s]), finest.points);
      context.alone[s] = counters_[s].front().largest({neighbourhood_.settled, {}, &cells});
    }
    standings_.raise_floor(context.alone[s]);
    for (const auto kind : {Stage::Kind::lags, Stage::Kind::close_lags, Stage::Kind::vectors, Stage::Kind::crowded})
      stages_.push_back({kind, finest});
    for (size_t coarser = 0; coarser < kFineLevels; ++coarser) {
      stages_.push_back({Stage::Kind::shapes, level_at(s, finest.digits - coarser)});
      if (cover) stages_.push_back({Stage::Kind::fine_count, level_at(s, finest.digits - coarser)});
    }
    for (size_t order = 1; cover && order <= counters_[s].size(); ++order)
      coarse_counters_[s].emplace_back(scope_, order, ShapeRange{1, kAll, finest.digits - kFineLevels},
                                       std::vector{finest.points});
  }

  void count_suspects(const Level& level, std::span<Trial> trials) {
    const auto suspects = forecasts_[level.size_index]->suspects(trials);
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      standings_.note_screening(level, trials[lane],
                                count_one_shape(neighbourhood_, level.points, trials[lane].candidate,
                                                {suspects[lane].companion, *suspects[lane].k}));
    }
  }

  bool count_halton_suspects(const Level& level, Trial& trial, double pause) {
    const std::vector<Suspect> suspects = halton_forecasts_[level.size_index]->suspects(trial.candidate);
    const size_t counted = std::min(suspects.size(), kSuspectsCounted);
    do {
      standings_.note_screening(
          level, trial, count_one_shape(neighbourhood_, level.points, trial.candidate, suspects[trial.position]));
    } while (++trial.position < counted && trial.lower <= pause);
    return trial.position == counted;
  }

  void sift(const Stage& stage, std::span<Trial> trials) {
    if (trials.size() * kShapesPerTrial < stage.shapes.size()) return;
    thread_local Sieve sieve;
    const u64 points = stage.level.points;
    sieve.start(points, trials.size());
    for (size_t lane = 0; lane < trials.size(); ++lane)
      sieve.load(lane, neighbourhood_.candidates.get(trials[lane].candidate, kSieveBits, points).bits.data());
    const auto pairs = sieve.largest_pairs(stage.shapes);
    for (size_t lane = 0; lane < trials.size(); ++lane)
      standings_.note_screening(stage.level, trials[lane], pairs[lane]);
  }

  bool shares_projections(const Stage& stage) const {
    const size_t s = stage.level.size_index;
    return stage.kind == Stage::Kind::count && (is_alone_ || halton_forecasts_[s]) &&
           std::ranges::any_of(counters_[s], &Counter::skips_shapes);
  }

  bool count(const Stage& stage, Trial& trial, double pause) {
    const size_t s = stage.level.size_index;
    const std::vector<Counter>& counters = coarse_counters_[s].empty() ? counters_[s] : coarse_counters_[s];
    // A large lattice's bounds mostly leave nothing to count, so its cells wait until they are needed.
    std::optional<FullCount::Subject> made;
    const auto subject = [&]() -> const FullCount::Subject& {
      if (!made)
        made.emplace(FullCount::Subject{
            stage.level, counters,
            neighbourhood_.candidates.get(trial.candidate, bits_read_by(counters), stage.level.points), trial});
      return *made;
    };
    if (full_count_.uses_culprits() && full_count_.count_culprits(subject(), pause)) return false;
    if (shares_projections(stage))
      return full_count_.count_on_threads(subject(), worst_first(stage, trial), pause, threads_);
    do {
      const size_t companion = stage.companions[trial.position];
      if (coarse_counters_[s].empty() || !lattice_->bounds_coarse_levels(stage.level, trial, companion))
        full_count_.count(subject(), companion);
    } while (++trial.position < stage.companions.size() && trial.lower <= pause);
    return trial.position == stage.companions.size();
  }

  /// The coordinate alone goes first, since it is cheap and has no forecast. Then come those that are forecast to be
  /// the worst, or else the highest orders, since their values spare the most.
  std::vector<size_t> worst_first(const Stage& stage, const Trial& trial) const {
    std::vector<size_t> order(stage.companions.begin(), stage.companions.end());
    if (const auto& forecast = halton_forecasts_[stage.level.size_index]) {
      std::ranges::transform(forecast->suspects(trial.candidate), order.begin() + 1, &Suspect::companion);
    } else {
      std::reverse(order.begin() + 1, order.end());
    }
    return order;
  }

  const Scope& scope_;
  size_t threads_;
  bool is_alone_;
  const std::vector<std::vector<Counter>>& counters_;
  Culprits& culprits_;
  Neighbourhood neighbourhood_;
  Standings standings_;
  std::vector<std::unique_ptr<Forecast>> forecasts_;               // by size
  std::vector<std::unique_ptr<HaltonForecast>> halton_forecasts_;  // by size
  std::unique_ptr<LatticeStages> lattice_;
  std::vector<std::vector<Counter>> coarse_counters_;  // by size: for the levels that short vectors leave
  std::vector<Stage> stages_;
  FullCount full_count_{neighbourhood_, standings_, culprits_};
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
      MaxContext{scope, inherit, counters_for(scope, dimensions), CellCache(scope), {}, {}, {}, {}});
}

}  // namespace cbs
