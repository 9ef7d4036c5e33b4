#include "cbsearch/cbsearch.hpp"

#include <cmath>

#include "criteria/measures/projections.hpp"
#include "results/extension.hpp"
#include "results/measured_set.hpp"
#include "results/read/base_net.hpp"
#include "results/write/export.hpp"
#include "search/cbc.hpp"
#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

namespace cbsearch {
namespace {

cbs::Settings settings_of(const Options& options) {
  cbs::Settings settings({options.begin(), options.end()});
  settings.erase("threads");
  return cbs::settings_as_typed(settings, {});
}

std::size_t threads_of(const Options& options) {
  const auto found = options.find("threads");
  return found == options.end() ? cbs::default_threads()
                                : cbs::parse_count(found->second, "threads", 1, cbs::kMostThreads);
}

Table public_table(const cbs::Table& table) {
  const cbs::Construction& construction = table.construction;
  Table result{std::string(construction.family->traits.name),
               {table.settings.entries().begin(), table.settings.entries().end()},
               {},
               cbs::format_table(table)};
  for (const cbs::Coefficients& row : construction.coefficients) {
    const std::size_t j = result.rows.size();
    result.rows.push_back({construction.base(j),
                           row.front(),
                           table.values.empty() ? std::nan("") : table.values[j],
                           {row.begin() + 1, row.end()}});
  }
  return result;
}

Points points_of(const cbs::Source& source, const Options& options) {
  const cbs::Draw draw = cbs::draw_points(source, settings_of(options), cbs::ignore_warning);
  cbs::require_memory(8.0 * static_cast<double>(draw.count) * static_cast<double>(draw.points.dimensions() + 1));
  return {draw.points.dimensions(), cbs::point_rows(draw.points, draw.first, draw.count)};
}

std::vector<double> values_of(const cbs::Source& source, const Options& options) {
  const cbs::MeasuredSet measured(source, settings_of(options), cbs::ignore_warning);
  std::vector<double> values;
  for (const cbs::Rational& value : measured.criterion->values(measured.points, threads_of(options))) {
    values.push_back(cbs::to_double(value));
  }
  return values;
}

}  // namespace

Table search(const std::string& family, const Options& options) {
  cbs::Settings settings = settings_of(options);
  settings.set("family", cbs::lowercase(family));
  if (const auto source = options.find("extend"); source != options.end()) {
    settings.erase("extend");
    settings = cbs::extended_search(settings, source->second, {}).settings;
  }
  const cbs::Plan plan(settings, cbs::open_net);
  return public_table(cbs::make_table(plan, cbs::search(plan, threads_of(options))));
}

Table load_table(const std::string& source) {
  const cbs::Loaded loaded = cbs::open_source(source);
  if (loaded.table) return public_table(*loaded.table);
  if (!loaded.source.construction || !loaded.source.defaults.has("dimensions"))
    cbs::refuse("{} is not a table of factors or generators", source);
  return public_table(
      {{},
       loaded.source.construction(
           {cbs::to_integer(loaded.source.defaults.find("dimensions").value_or("")).value_or(1), {}, 0, std::nullopt}),
       {}});
}

Points generate_points(const std::string& source, const Options& options) {
  return points_of(cbs::open_source(source).source, options);
}

Points generate_points(const Table& table, const Options& options) {
  return points_of(cbs::read_source("the table", table.csv).source, options);
}

std::vector<double> evaluate(const std::string& source, const Options& options) {
  return values_of(cbs::open_source(source).source, options);
}

std::vector<double> evaluate(const Points& points, const Options& options) {
  if (points.dimensions == 0 || points.values.empty() || points.values.size() % points.dimensions != 0) {
    cbs::refuse("{} values do not make points of {} dimensions", points.values.size(), points.dimensions);
  }
  std::vector<std::vector<double>> columns(points.dimensions);
  for (std::size_t i = 0; i < points.values.size(); ++i) columns[i % points.dimensions].push_back(points.values[i]);
  const auto place = [](std::size_t row) { return fmt::format("point {}", row + 1); };
  cbs::Source source = cbs::checked_points(std::move(columns), place, cbs::ignore_warning);
  source.name = "the point set";
  return values_of(source, options);
}

}  // namespace cbsearch
