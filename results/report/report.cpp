#include "results/report/report.hpp"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "criteria/measures/projections.hpp"
#include "integration/measurement.hpp"
#include "results/measured_set.hpp"
#include "results/write/template.hpp"
#include "search/presets.hpp"
#include "sequences/draw_warnings.hpp"
#include "sequences/named_sources.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

using ReportJson = nlohmann::json;

/// These keep a page of several sources small enough to send.
constexpr size_t kMostMappedDimensions = 1000;
constexpr u64 kMostDrawnValues = u64{1} << 21;
constexpr u64 kMostMappedPoints = u64{1} << 14;

/// Little-endian, as base64.
std::string packed_words(const std::vector<u16>& words) {
  std::string bytes;
  for (const u16 word : words) bytes += {static_cast<char>(word & 255), static_cast<char>(word >> 8)};
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  return {Encoder(bytes.data()), Encoder(bytes.data() + bytes.size())};
}

/// Every pair's largest C_2(k), and the points to draw it with.
ReportJson pair_map(const MeasuredSet& measured, size_t threads) {
  PointSet points = measured.points;
  points.coordinates.resize(std::min(points.dimensions(), kMostMappedDimensions));
  const u64 n = std::min({measured.sample.sizes.front(), kMostMappedPoints, kMostDrawnValues / points.dimensions()});
  const Scope scope{{{n}, measured.sample.start}, 2, 2, {kAll}, std::nullopt, std::max<size_t>(floor_log(2, n), 2)};
  const size_t s = points.dimensions();
  std::vector<u16> values(s * (s - 1) / 2);
  std::vector<u16> shapes(values.size());
  measure_projections(points, scope, threads, [&](const Finding& found) {
    if (found.projection.size() != 2) return;
    const size_t index = found.projection[1] * (found.projection[1] - 1) / 2 + found.projection[0];
    values[index] = static_cast<u16>(std::lround(4096 * std::log2(1 + found.value.approximate())));
    shapes[index] = static_cast<u16>(found.value.k()[0] * 256 + found.value.k()[1]);
  });
  std::vector<u16> positions;
  std::vector<u64> cells(n);
  for (const CoordinatePtr& coordinate : points.coordinates) {
    coordinate->cells(measured.sample.start, 65536, cells);
    positions.insert(positions.end(), cells.begin(), cells.end());
  }
  return {{"dimensions", s},
          {"points", n},
          {"values", packed_words(values)},
          {"shapes", packed_words(shapes)},
          {"positions", packed_words(positions)}};
}

/// Sizes that the source cannot have are left out.
ReportJson variance_curve(const Source& source, const MeasuredSet& measured, const Integrand& integrand,
                          const ReportOptions& options, const Warn& warn) {
  Settings settings = options.settings;
  settings.fill_from({{"randomize", usual_randomization(source)}});
  SettingsReader reader(settings);
  const DrawOptions how = read_draw_options(reader, source);
  if (!options.settings.has("randomize")) hint_at_tent(source, how, warn);
  Experiment experiment{{}, measured.sample.start, options.replicates};
  const u64 largest = std::min(measured.sample.largest(), u64{1} << 16);
  if (how.extensible(source)) {
    for (u64 n = 64;
         n <= std::max<u64>(largest, source.is_listed ? 0 : 8192) && n + experiment.start <= measured.points.size;
         n *= 2) {
      experiment.sizes.push_back(n);
    }
  }
  if (experiment.sizes.empty()) experiment.sizes = measured.sample.sizes;
  ReportJson curve = ReportJson::array();
  try {
    for (const Measurement& found : measure(source, how, integrand, experiment, options.threads)) {
      curve.push_back({found.points, found.variance.value_or(0), found.variance_error.value_or(0)});
    }
  } catch (const InputError& error) {
    warn(fmt::format("{} has no variance curve: {}", source.name, error.what()));
  }
  return {{"randomization", how.randomization + (how.tent ? "+tent" : "")}, {"curve", curve}};
}

/// The sizes of the first source that has any, its criterion if that is lent too, and the dimensions that all have.
Settings common_settings(const std::vector<Loaded>& sources, Settings settings, bool lends_criterion) {
  size_t most = kMostDimensions;
  bool is_stated = false;
  for (const Loaded& loaded : sources) {
    const auto own = loaded.source.defaults.find("dimensions");
    most = std::min<size_t>(most, to_integer(own.value_or("")).value_or(loaded.source.most_dimensions));
    is_stated = is_stated || own;
  }
  if (is_stated) settings.fill_from({{"dimensions", std::to_string(most)}});
  if (!lends_criterion) settings.set("criterion", "max");
  const auto lender =
      std::ranges::find_if(sources, [](const Loaded& loaded) { return loaded.source.defaults.has("points"); });
  if (lender != sources.end()) settings = with_source_defaults(settings, lender->source);
  const Family* family = sources.front().source.family;
  settings = expand_preset(settings, family != nullptr ? family->traits.name : "halton");
  settings.erase("preset");
  settings.fill_from({{"points", "1000"}, {"start", "0"}, {"criterion", "max"}});
  return settings;
}

std::vector<MeasuredSet> measure_all(const std::vector<Loaded>& sources, const Settings& settings, const Warn& warn) {
  std::vector<MeasuredSet> measured_sets;
  for (const Loaded& loaded : sources) {
    Source bare = loaded.source;
    bare.defaults = {};
    // The seed serves the variances, even if the points themselves are not random.
    Settings own = settings;
    if (!own.has("randomize") && bare.randomization != "none" && !own.has("pad") && !own.has("supercube")) {
      own.erase("seed");
      own.erase("scramble-base");
    }
    measured_sets.emplace_back(bare, own, warn);
  }
  return measured_sets;
}

/// A table's own criterion may not apply to the other sources. Then `max` serves, unless the user has chosen.
Settings settings_for_all(const std::vector<Loaded>& sources, const Settings& given) {
  Settings lent = common_settings(sources, given, true);
  if (given.has("criterion") || given.has("preset") || lent.find("criterion") == "max") return lent;
  try {
    Settings first = lent;
    first.set("dimensions", "1");
    measure_all(sources, lent, ignore_warning);
    // Some criteria refuse a kind of points only when they meet a coordinate of it.
    for (const MeasuredSet& measured : measure_all(sources, first, ignore_warning)) {
      if (!measured.criterion->counts_cells()) measured.criterion->values(measured.points, 1);
    }
    return lent;
  } catch (const InputError&) {
    return common_settings(sources, given, false);
  }
}

}  // namespace

std::string make_report(const std::vector<Loaded>& sources, const ReportOptions& options, const Warn& warn) {
  const Settings settings = settings_for_all(sources, options.settings);
  const std::vector<MeasuredSet> measured_sets = measure_all(sources, settings, warn);
  const MeasuredSet& first = measured_sets.front();
  const Integrand integrand = read_integrand(options.function, first.points.dimensions());
  ReportJson data{
      {"criterion", first.criterion_name()},
      {"settings", first.settings.entries()},
      {"function", options.function},
      {"integrand", fmt::format("{}, in {} dimensions", describe_integrand(options.function), integrand.dimensions)},
      {"version", options.version},
      {"command", options.command},
      {"replicates", options.replicates}};
  if (first.criterion->counts_cells()) {
    const Scope scope = first.scope();
    if (scope.window(2, 0) + 1 < first.points.dimensions() && scope.order > 1) data["window"] = scope.window(2, 0);
  }
  for (size_t i = 0; i < sources.size(); ++i) {
    const Loaded& loaded = sources[i];
    const MeasuredSet& measured = measured_sets[i];
    ReportJson entry{{"name", loaded.source.name},
                     {"comments", loaded.comments},
                     {"pairs", pair_map(measured, options.threads)},
                     {"variance", variance_curve(loaded.source, measured, integrand, options, warn)}};
    for (const Rational& value : measured.criterion->values(measured.points, options.threads)) {
      entry["values"].push_back(to_double(value));
    }
    if (loaded.table) {
      entry["command"] = search_command(loaded.table->settings);
      entry["table"] = format_rows(loaded.table->construction, loaded.table->values);
    } else if (loaded.source.construction) {
      SettingsReader reader(settings);
      entry["table"] = format_rows(loaded.source.construction({measured.points.dimensions(), measured.sample.sizes, 0,
                                                               read_draw_options(reader, loaded.source).base}),
                                   {});
    }
    data["sources"].push_back(std::move(entry));
  }
  const ReportOptions plain{{}, options.function, options.replicates, options.threads};
  data["monteCarlo"] = variance_curve(open_source("monte-carlo").source, first, integrand, plain, warn);

  // With every < escaped, no name or comment can close the script element.
  std::string json;
  for (const char c : data.dump(-1, ' ', true, ReportJson::error_handler_t::replace)) {
    json += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  }
  return fill_template(
      "report.html", {{"DATA", json},
                      {"STYLE", std::string(template_text("report.css"))},
                      {"SCRIPT", std::string(template_text("figures.js")) + std::string(template_text("report.js"))}});
}

}  // namespace cbs
