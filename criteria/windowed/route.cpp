// Every threshold of `max` and `mean`. A screen says where it can serve, and this file says where it pays. None of it
// changes a result. `tests/bench/screens.py` measures what each screen gains.
#include "criteria/windowed/route.hpp"

#include <cstdlib>
#include <set>

#include "criteria/screens/culprits.hpp"
#include "criteria/screens/digit_screen.hpp"
#include "criteria/screens/full_count.hpp"
#include "criteria/screens/lag_screens.hpp"
#include "criteria/screens/vector_screens.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// With fewer candidates, a screen's preparations cost more than they save.
constexpr size_t kFewestCandidates = 8;
/// Under `max`, so many projections reject nearly every candidate that more would.
constexpr size_t kMostScreened = 400;
/// Screens look at cells that hold a few points at most. Below a point in eight, histograms are mostly empty.
constexpr u64 kMostPointsPerCell = 6;
constexpr size_t kDigitsPastThePoints = 3;
constexpr size_t kDeepestHistogram = 28;
/// With fewer points, all the shapes of a projection are counted sooner than some are chosen.
constexpr u64 kFewestForChosenShapes = 4096;
/// The digit forecast takes a time that grows with the base, so it pays only from so many points and up to such a base.
/// The limits are narrower against the lag forecast, unless `mean` has a use for all that it tells.
constexpr u64 kFewestForDigits = 256;
constexpr u64 kLargestDigitBase = 8192;
constexpr u64 kFewestForDigitsOverLags = 4096;
constexpr u64 kLargestBaseOverLags = 512;
/// Under `max`, a factor's worst shape is nearly always among so many that are forecast.
constexpr size_t kSuspectsCounted = 6;
/// In a smaller lattice, counting costs less than finding short vectors does. `max` has few shapes to count, and `mean`
/// one for each projection.
constexpr u64 kFewestForVectorsOfMax = u64{1} << 14;
constexpr u64 kFewestForVectorsOfMean = u64{1} << 11;
/// A vector's pairs repeat after n / gcd(n, 2^k) points, so counting them beats a histogram only for an n like this.
constexpr u64 kFactorForVectorCounts = u64{1} << 14;

bool screening_pays(const Problem& problem) {
  return problem.candidates >= kFewestCandidates &&
         problem.level.points / problem.level.cells < std::max<u64>(problem.base, kMostPointsPerCell);
}

/// A carry into the second digit moves a point by up to 1 / base, which must be small beside the cells.
bool is_nearly_rotation(const Problem& problem) {
  return problem.factor_base * problem.factor_base >= 2 * problem.level.points;
}

bool digit_forecast_pays(const Problem& problem) {
  const bool has_rival = is_nearly_rotation(problem);
  return DigitScreen::serves(problem) && screening_pays(problem) &&
         problem.level.points >= (has_rival && !problem.is_mean ? kFewestForDigitsOverLags : kFewestForDigits) &&
         problem.factor_base <= (has_rival ? kLargestBaseOverLags : kLargestDigitBase);
}

bool vectors_pay(const Problem& problem) {
  return ShortVectors::serves(problem) && screening_pays(problem) &&
         problem.level.points >= (problem.is_mean ? kFewestForVectorsOfMean : kFewestForVectorsOfMax);
}

bool lag_count_pays(const Problem& problem) {
  return LagCount::serves(problem) && screening_pays(problem) && is_nearly_rotation(problem) &&
         !digit_forecast_pays(problem) && !vectors_pay(problem);
}

/// `mean` needs every projection's vectors anyway.
bool lag_sums_pay(const Problem& problem) { return vectors_pay(problem) && !problem.is_mean; }

bool vector_count_pays(const Problem& problem) {
  return VectorCount::serves(problem) && vectors_pay(problem) && problem.level.points % kFactorForVectorCounts == 0;
}

/// A count by vectors would find the same shapes at the same price.
bool likely_shapes_pay(const Problem& problem) { return vectors_pay(problem) && !vector_count_pays(problem); }

bool bounded_count_pays(const Problem& problem) {
  return problem.level.points >= kFewestForChosenShapes && !vector_count_pays(problem);
}

/// They help where a full count is dear, or no forecast applies. A lattice's short vectors tell more.
bool culprits_pay(const Problem& problem) {
  return problem.candidates > 1 && !vectors_pay(problem) &&
         (bounded_count_pays(problem) || !(digit_forecast_pays(problem) || lag_count_pays(problem)));
}

struct ScreenKind {
  std::string_view name;
  bool (*serves)(const Problem&);
  bool (*pays)(const Problem&);
  std::unique_ptr<Screen> (*make)(Arena&, const Problem&);
};

template <class Kind, auto... kTunings>
constexpr ScreenKind kind_of(bool (*pays)(const Problem&)) {
  return {Kind::kName, Kind::serves, pays, [](Arena& arena, const Problem& problem) -> std::unique_ptr<Screen> {
            return std::make_unique<Kind>(arena, problem, kTunings...);
          }};
}

/// In the order in which they run, which is that of their cost.
constexpr std::array kScreens{
    kind_of<LagSums>(lag_sums_pay),
    kind_of<LagCount>(lag_count_pays),
    kind_of<DigitScreen, kSuspectsCounted>(digit_forecast_pays),
    kind_of<ShortVectors>(vectors_pay),
    kind_of<LikelyShapes>(likely_shapes_pay),
    kind_of<VectorCount>(vector_count_pays),
    kind_of<Culprits>(culprits_pay),
    kind_of<BoundedCount>(bounded_count_pays),
};

Level screened_level(const Scope& scope, size_t s) {
  const u32 base = scope.base.value_or(2);
  const u64 points = scope.sample.sizes[s];
  const size_t filled = floor_log(base, points);
  const size_t deepest = base == 2 ? std::min(filled + kDigitsPastThePoints, kDeepestHistogram) : 0;
  const size_t digits = std::min(scope.depth_at(points), std::max(filled, deepest));
  return {s, points, digits, static_cast<u64>(power(base, digits))};
}

bool has_bases_of_its_own(const OpenCoordinate& open, std::span<const Projection> companions, u64 base) {
  std::set<u64> bases{base};
  const std::span pairs = companions.first(count_up_to(companions, 2)).subspan(1);
  for (const Projection& other : pairs) bases.insert(open.points.coordinates[other.front()]->base());
  return bases.size() == pairs.size() + 1 && base == open.points.coordinates[open.j]->base();
}

/// One for each size.
std::vector<Problem> problems_of(const OpenCoordinate& open, std::span<const Projection> companions,
                                 const Memory& memory) {
  const Scope& scope = memory.settings.scope;
  const bool is_mean = memory.settings.rule == WindowedRule::mean;
  const auto& multiples = open.alternatives.multiples;
  const bool has_multiples = multiples && open.alternatives.count > 1;
  const bool is_lattice = has_multiples && !lattice_generators(open, scope).empty();
  const bool is_halton = has_multiples && has_bases_of_its_own(open, companions, multiples->base);
  std::vector<Problem> problems;
  for (size_t s = 0; s < memory.counters.size(); ++s) {
    const size_t projections = count_up_to(companions, memory.counters[s].size());
    problems.push_back(
        {.is_mean = is_mean,
         .base = scope.by_ranks() ? 0 : scope.base.value_or(0),
         .level = screened_level(scope, s),
         .depth = scope.depth_at(scope.sample.sizes[s]),
         .projections = projections,
         .screened = std::min({projections, count_up_to(companions, 3), is_mean ? projections : kMostScreened}),
         .candidates = open.alternatives.count,
         .slot = open.alternatives.slot,
         .factor_base = has_multiples ? multiples->base : 0,
         .is_lattice = is_lattice,
         .is_halton = is_halton,
         .is_faure = has_multiples && multiples->base == scope.sample.net_base,
         .can_skip_shapes = std::ranges::any_of(memory.counters[s], &Counter::can_skip_shapes)});
  }
  return problems;
}

}  // namespace

ForcedScreens forced_screens() {
  ForcedScreens forced;
  const char* text = std::getenv("CBSEARCH_SCREENS");  // NOLINT(concurrency-mt-unsafe): we never set it
  for (const std::string_view entry : split(text == nullptr ? "" : text)) {
    const std::string_view name = entry.substr(0, entry.find('='));
    const std::string_view state = entry.substr(name.size());
    if (state != "=on" && state != "=off") refuse("CBSEARCH_SCREENS takes NAME=on or NAME=off, not {}", quote(entry));
    if (name != "all") forced[find_named(kScreens, name, "screen in CBSEARCH_SCREENS:").name] = state == "=on";
    for (const ScreenKind& kind : std::span(kScreens).first(name == "all" ? kScreens.size() : 0))
      forced[kind.name] = state == "=on";
  }
  return forced;
}

std::vector<Leg> route_of(const OpenCoordinate& open, std::span<const Projection> companions, const Memory& memory,
                          const ForcedScreens& forced) {
  std::vector<Problem> problems = problems_of(open, companions, memory);
  std::vector<Leg> route;
  // Any size may decide, so the cheap screens of all sizes come before the dear ones of any.
  for (const ScreenKind& kind : kScreens) {
    const auto wish = forced.find(kind.name);
    for (Problem& problem : problems) {
      if (problem.is_counted || !kind.serves(problem) || !(wish == forced.end() ? kind.pays(problem) : wish->second))
        continue;
      route.push_back({kind.name, kind.make, problem});
      problem.is_counted = kind.name == VectorCount::kName;
    }
  }
  for (const Problem& problem : problems) {
    if (!problem.is_counted) route.push_back({FullCount::kName, kind_of<FullCount>(nullptr).make, problem});
  }
  return route;
}

std::string describe_route(const OpenCoordinate& open, const WindowedSettings& settings, const ForcedScreens& forced) {
  const Memory memory(settings);
  const std::vector<Projection> companions = settings.scope.companions(open.j, open.end, memory.counters.back().size());
  std::vector<std::pair<std::string, std::vector<u64>>> stages;
  for (const Leg& leg : route_of(open, companions, memory, forced)) {
    std::string name(leg.name);
    const Level& level = leg.problem.level;
    if (leg.name == FullCount::kName) name += fmt::format(" by {}", memory.counters[level.size_index].back().method());
    if (stages.empty() || stages.back().first != name) stages.push_back({name, {}});
    stages.back().second.push_back(level.points);
  }
  std::vector<std::string> names;
  names.reserve(stages.size());
  for (const auto& [name, sizes] : stages)
    names.push_back(sizes.size() == memory.counters.size() ? name : fmt::format("{} (n = {})", name, join(sizes, " ")));
  return join(names, ", ");
}

}  // namespace cbs
