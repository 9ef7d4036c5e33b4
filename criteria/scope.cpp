#include "criteria/scope.hpp"

#include <algorithm>

#include "sequences/digital.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr size_t kDeepest = 128;
constexpr double kMostProjections = 1e7;

std::string extent_text(size_t extent) { return extent == kAll ? "all" : std::to_string(extent); }

void read_bases(SettingsReader& settings, size_t dimensions, Scope& scope) {
  std::string text = settings.take("criterion-base").value_or("2");
  std::vector<u32>& bases = scope.listed_bases;
  scope.base.reset();
  if (text == "primes") {
    for (size_t j = 0; j < dimensions; ++j) bases.push_back(nth_prime(j));
  } else if (text != "own") {
    for (const std::string_view item : split(text)) {
      bases.push_back(
          static_cast<u32>(parse_count(item, "--criterion-base, unless it is 'own' or 'primes',", 2, kLargestBase)));
    }
    if (bases.size() == 1) scope.base = bases.front();
    if (!scope.base && bases.size() < dimensions) {
      refuse("--criterion-base lists {} bases for {} dimensions; give one, or one for each", bases.size(), dimensions);
    }
    text = join(bases, " ");
    if (scope.base) bases.clear();
  }
  settings.record("criterion-base", text);
}

void read_windows(SettingsReader& settings, std::string_view fallback, Scope& scope) {
  const auto given = settings.take("window");
  const std::string list = given.value_or(std::string(fallback));
  scope.windows.clear();
  for (const std::string_view item : split(list)) {
    scope.windows.push_back(parse_extent(item, "--window", kMostDimensions));
  }
  const size_t orders = std::max<size_t>(scope.order, 2) - 1;
  if (scope.windows.empty() || (given && scope.windows.size() > orders)) {
    refuse("--window takes one value, or one for each order from 2 to --order, which is {}", scope.order);
  }
  scope.windows.resize(std::min(scope.windows.size(), orders));
  while (scope.windows.size() > 1 && scope.windows.back() == scope.windows.end()[-2]) scope.windows.pop_back();
  settings.record("window", scope.windows_text());

  if (const auto narrowing = settings.take("narrow-window")) {
    const auto parts = split(*narrowing, "@");
    if (parts.size() != 2) refuse("--narrow-window must look like 5@120, not {}", quote(*narrowing));
    scope.narrowing = {parse_count(parts[1], "--narrow-window", 1, kMostDimensions),
                       parse_count(parts[0], "--narrow-window", 1, kMostDimensions)};
    settings.record("narrow-window", fmt::format("{}@{}", scope.narrowing->window, scope.narrowing->after_dimension));
  }
}

/// Completes `chosen`, a decreasing list, with `missing` coordinates from [lowest, below), among them `needed`.
void complete_downwards(Projection& chosen, size_t missing, size_t lowest, size_t below, size_t needed,
                        std::vector<Projection>& out) {
  const bool has_needed = below <= needed;
  if (missing == 0) {
    if (!has_needed) return;
    Projection& others = out.emplace_back(chosen.rbegin(), chosen.rend());
    std::erase(others, needed);
    return;
  }
  if (!has_needed) {
    if (missing == 1) below = needed + 1;
    if (needed < lowest) return;
  }
  for (size_t next = below; next-- > (has_needed ? lowest : needed);) {
    chosen.push_back(next);
    complete_downwards(chosen, missing - 1, lowest, next, needed, out);
    chosen.pop_back();
  }
}

}  // namespace

size_t parse_extent(std::string_view text, std::string_view flag, size_t most) {
  return text == "all" ? kAll : parse_count(text, std::string(flag) + ", unless it is 'all',", 1, most);
}

double choices(size_t n, size_t k) {
  if (k > n) return 0;
  double count = 1;
  for (size_t i = 0; i < k; ++i) count *= static_cast<double>(n - i) / static_cast<double>(i + 1);
  return count;
}

Sample read_sample(SettingsReader& settings) {
  const auto sizes = settings.take("points");
  if (!sizes) refuse("the number of points is missing; give it with -n, as in -n 1024");
  Sample sample{parse_sizes(*sizes, 2, kIndexLimit), 0};
  if (settings.given().find("criterion") == "p-alpha" && sample.largest() > u64{1} << 40)
    refuse("-n must be at most 2^40 for the p-alpha criterion");
  settings.record("points", join(sample.sizes, " "));
  sample.start = settings.count("start", 0, 0, kIndexLimit - sample.largest());
  return sample;
}

u32 net_base_of(const PointSet& points) {
  const u32 base = points.coordinates.front()->base();
  const auto is_digital = [&](const CoordinatePtr& own) { return matrix_of(*own) != nullptr && own->base() == base; };
  return is_prime(base) && std::ranges::all_of(points.coordinates, is_digital) ? base : 0;
}

bool Scope::by_ranks() const {
  const u32 b = sample.net_base;
  return b != 0 && base.value_or(b) == b && sample.start % sample.largest() == 0 &&
         std::ranges::all_of(listed_bases, [&](u32 own) { return own == b; }) &&
         std::ranges::all_of(sample.sizes, [&](u64 size) { return is_power_of(b, size); });
}

size_t Scope::depth_at(u64 size) const {
  return depth.value_or(std::max<size_t>(floor_log(base.value_or(2), size), 1));
}

size_t Scope::window(size_t projection_order, size_t last) const {
  if (projection_order < 2) return 0;
  const size_t wide = windows[std::min(projection_order - 2, windows.size() - 1)];
  return narrowing && last >= narrowing->after_dimension ? std::min(wide, narrowing->window) : wide;
}

std::string Scope::windows_text() const {
  std::vector<std::string> texts;
  for (const size_t extent : windows) texts.push_back(extent_text(extent));
  return join(texts, " ");
}

size_t Scope::reach() const { return order < 2 ? 0 : *std::ranges::max_element(windows); }

std::vector<Projection> Scope::companions(size_t j, size_t end, size_t most) const {
  std::vector<Projection> all;
  for (size_t size = 1; size <= std::min(order, most); ++size) {
    for (size_t last = j; last < end && last - j <= window(size, last); ++last) {
      Projection chosen{last};
      complete_downwards(chosen, size - 1, last - std::min(last, window(size, last)), last, j, all);
    }
  }
  return all;
}

double Scope::companion_count(size_t j, size_t end) const {
  double count = 0;
  for (size_t size = 1; size <= std::min(order, depth_at(sample.largest())); ++size) {
    const size_t reach = window(size, j);
    count +=
        choices(std::min(reach, end - 1), size - 1) * static_cast<double>(end > j + 1 && reach + 1 < end ? size : 1);
  }
  return count;
}

void Scope::require_feasible(size_t dimensions, size_t threads) const {
  const size_t deepest = depth_at(sample.largest());
  double projections = 0;
  for (size_t size = 1; size <= std::min(order, deepest); ++size) {
    projections += choices(std::min(window(size, 0), dimensions - 1), size - 1);
  }
  if (projections > kMostProjections) {
    refuse("each coordinate would lie in {:.3g} projections, and the limit is {:.0e}; lower --order or --window",
           projections, kMostProjections);
  }
  if (by_ranks()) return;
  // Per point: the cells of the coordinates in reach, a candidate's digits, and each thread's tables.
  const auto held = static_cast<double>(std::min(dimensions, 2 * reach() + 1));
  require_memory(static_cast<double>(sample.largest()) * (12 * held + 64 + 200 * static_cast<double>(threads)),
                 "use fewer points, a smaller --window or fewer --threads");
}

Scope read_scope(SettingsReader& settings, const Sample& sample, size_t dimensions, const ScopeDefaults& defaults) {
  Scope scope;
  scope.sample = sample;
  read_bases(settings, dimensions, scope);
  if (sample.largest() > (scope.by_ranks() ? kMostNetPoints : kMostCountedPoints))
    refuse(
        "{} points do not fit in memory, where cells are counted; the limit for -n is 2^31, and 2^32 for a whole net",
        sample.largest());
  scope.order = settings.count("order", defaults.order, 1, kLargestOrder);
  read_windows(settings, defaults.window, scope);

  const std::string depth = settings.take("depth").value_or(std::string(defaults.depth));
  if (depth != "auto") scope.depth = parse_extent(depth, "--depth", kDeepest);
  // A depth that equals the default is written as the default, so that equal searches have equal headers.
  if (sample.sizes.size() == 1) scope.depth = scope.depth_at(sample.largest());
  settings.record("depth", scope.depth ? extent_text(*scope.depth) : "auto");
  return scope;
}

}  // namespace cbs
