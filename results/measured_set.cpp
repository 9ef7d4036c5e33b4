#include "results/measured_set.hpp"

#include "criteria/measures/quality.hpp"
#include "search/presets.hpp"
#include "search/setting_list.hpp"
#include "sequences/draw_warnings.hpp"
#include "sequences/interlacing.hpp"
#include "sequences/row_space.hpp"
#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

namespace cbs {

namespace {

/// Which settings a preset gives it.
std::string_view family_of(const Source& source) {
  return source.family != nullptr ? source.family->traits.name : "halton";
}

void warn_of_inferred_bases(const PointSet& points, const Source& source, const Warn& warn) {
  std::vector<u32> bases;
  for (const CoordinatePtr& coordinate : points.coordinates) bases.push_back(coordinate->base());
  warn(fmt::format("the values of {} suggest the bases {}; if that is wrong, give --criterion-base a list or 'primes'",
                   source.name, quote(join(bases, " "))));
}

}  // namespace

Settings with_source_defaults(Settings given, const Source& source) {
  const bool own_criterion =
      given.has("preset") || (given.has("criterion") && given.find("criterion") != source.defaults.find("criterion"));
  if (given.find("preset") == "dong-lemieux" && source.defaults.has("dimensions") && source.most_dimensions < 120) {
    given.fill_from({{"dimensions", std::to_string(source.most_dimensions)}});
  }
  given = expand_preset(given, family_of(source));
  // What describes one setting of the table is dropped when the user changes that setting.
  Settings lent;
  for (const auto& [key, value] : source.defaults.entries()) {
    const SettingInfo* info = find_setting(key);
    if (info == nullptr || info->group == SettingGroup::search || key == "preset") continue;
    if (own_criterion && info->group != SettingGroup::sample) continue;
    lent.set(key, value);
  }
  const auto sizes = lent.find("points");
  const u64 base = std::max<u64>(to_integer(lent.find("criterion-base").value_or("")).value_or(2), 2);
  const u64 size = to_integer(sizes.value_or("")).value_or(1);
  if (lent.find("depth") == std::to_string(floor_log(base, size)) && lent.find("criterion") != "gain")
    lent.erase("depth");
  if (given.has("points")) {
    lent.erase("size-weights");
    lent.erase("combine");
  }
  if (given.has("weights") || given.has("alpha")) lent.erase("profiles");
  if (given.has("profiles")) {
    lent.erase("weights");
    lent.erase("decay");
    lent.erase("alpha");
    lent.erase("combine");
  }
  if (given.has("window")) lent.erase("narrow-window");
  if (const auto start = given.find("start"); start && source.is_listed && sizes) {
    const u64 rows = to_integer(*sizes).value();
    lent.set("points", std::to_string(rows - parse_count(*start, "--start", 0, rows - 1)));
  }
  given.fill_from(lent);
  if (source.whole_size) {
    const u64 start = parse_count(given.find("start").value_or("0"), "--start", 0, *source.whole_size - 1);
    given.fill_from({{"points", std::to_string(*source.whole_size - start)}});
  }
  return given;
}

size_t read_dimensions(SettingsReader& settings, const Source& source) {
  if (!settings.given().has("dimensions"))
    refuse("{} has no dimension of its own; give one with -s, as in -s 10", source.name);
  return settings.count("dimensions", 0, 1, kMostDimensions);
}

AskedPoints ask_for_points(const Source& source, const Settings& given) {
  Settings settings = given;
  settings.fill_from({{"start", "0"}});
  const Settings completed = with_source_defaults(settings, source);
  for (const std::string key : {"dimensions", "points"}) {
    if (const auto value = completed.find(key)) settings.set(key, *value);
  }
  SettingsReader reader(settings);
  const DrawOptions how = read_draw_options(reader, source);
  Request request{read_dimensions(reader, source),
                  {},
                  reader.count("start", 0, 0, kIndexLimit),
                  std::nullopt,
                  replicate_key(how.seed)};
  if (const auto sizes = reader.take("points")) request.sizes = parse_sizes(*sizes, 1, kIndexLimit);
  reader.refuse_unused("generating points",
                       [](std::string_view key) { return remedy_for_habit(key).value_or("leave it out"); });
  return {how, request};
}

void warn_of_points(const Source& source, const Settings& given, const AskedPoints& asked, const Warn& warn) {
  if (const auto warning = thousands_warning(given.find("points").value_or(""))) warn(*warning);
  warn_of_draw(source, asked.how, asked.request, warn);
  warn_of_idle_flags(given, {{{&source, asked.how}}}, warn);
}

Draw draw_points(const Source& source, const Settings& given, const Warn& warn) {
  const AskedPoints asked = ask_for_points(source, given);
  Draw drawn = draw(source, asked.how, asked.request);
  warn_of_points(source, given, asked, warn);
  return drawn;
}

MeasuredSet::MeasuredSet(const Source& source, const Settings& given, const Warn& warn, Questions questions)
    : asked(given), is_listed(source.is_listed) {
  SettingsReader reader(with_source_defaults(given, source));
  reader.take("preset");
  const DrawOptions how = read_draw_options(reader, source);
  const size_t dimensions = read_dimensions(reader, source);
  sample = read_sample(reader);
  const AskedPoints wanted{how, {dimensions, sample.sizes, sample.start, std::nullopt, replicate_key(how.seed)}};
  Draw drawn = draw(source, how, wanted.request);
  if (drawn.count < sample.largest())
    refuse("--map drop kept {} of the {} points; choose another map", drawn.count, sample.largest());
  points = std::move(drawn.points);
  // Folds and triangles renumber their points from 0.
  sample.start = drawn.first;
  sample.net_base = net_base_of(points);
  sample.interlacing = interlacing_of(points);
  reader.record("start", std::to_string(drawn.first));
  blaming_preset(given, family_of(source), [&] { criterion = read_criterion({reader, sample, dimensions}); });
  settings = reader.canonical();
  for (const char* key : {"order", "window", "narrow-window"}) {
    if (questions.projections) reader.take(key);
  }
  reader.refuse_unused("the " + criterion_name() + " criterion with these settings", remedy_for);
  if (questions.criterion) criterion->require_measurable(1);
  std::ranges::for_each(reader.warnings(), warn);
  warn_of_points(source, given, wanted, warn);
  if (source.is_listed && settings.find("criterion-base") == "own") warn_of_inferred_bases(points, source, warn);
}

Scope MeasuredSet::projections() const { return criterion->cells(asked, {{2}}, points.dimensions()); }

Scope MeasuredSet::whole_scope() const {
  SettingsReader reader(asked);
  return read_scope(reader, sample, points.dimensions(), {kLargestOrder, "all", "all"});
}

void warn_of_repeats(const MeasuredSet& measured, const Source& source, const Warn& warn) {
  const bool unlimited =
      measured.settings.find("depth") == "all" && measured.criterion->traits.values == Criterion::Values::cb;
  if (!source.is_listed && !unlimited) return;
  const auto has_full_rank = [&](const CoordinatePtr& coordinate) {
    const size_t m = floor_log(coordinate->base(), measured.sample.largest());
    return joint_rank(std::array{matrix_of(*coordinate)}, m) == m;
  };
  if (unlimited && measured.scope().by_ranks() && std::ranges::all_of(measured.points.coordinates, has_full_rank))
    return;
  require_memory(64 * static_cast<double>(measured.sample.largest()));
  const Repeats repeats = find_repeats(measured.points, measured.sample);
  if (repeats.points > 0) {
    warn(fmt::format("{} has {} duplicate point(s); the first is point {}, which equals point {}", source.name,
                     repeats.points, repeats.second + 1, repeats.first + 1));
  }
  if (repeats.coordinate && unlimited) {
    warn(fmt::format(
        "coordinate {} repeats a value, so C_b has no bound; each k_j stops where the distinct values are apart",
        *repeats.coordinate + 1));
  }
}

}  // namespace cbs
