#include "results/write/integration_table.hpp"

#include <algorithm>
#include <cmath>

#include "integration/measurement.hpp"
#include "results/read/readers.hpp"
#include "results/write/output.hpp"
#include "sequences/draw_warnings.hpp"
#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

using Sampling = std::pair<const Source*, DrawOptions>;

DrawOptions draw_options_with(const Source& source, Settings settings, std::string_view randomization) {
  settings.set("randomize", std::string(randomization));
  SettingsReader reader(std::move(settings));
  return read_draw_options(reader, source);
}

/// The integrand's usual dimension, or that of the smallest source if it has fewer.
Integrand integrand_for(const std::vector<Source>& sources, const IntegrationOptions& options, const DrawOptions& how) {
  std::optional<size_t> dimensions;
  if (const auto text = options.settings.find("dimensions")) dimensions = parse_count(*text, "-s", 1, kMostDimensions);
  const Triangle triangle = how.triangle.value_or(Triangle());
  Integrand integrand = read_integrand(options.function, dimensions, triangle);
  const size_t fewest = std::ranges::min_element(sources, {}, &Source::most_dimensions)->most_dimensions;
  if (dimensions || how.pad || how.supercube || fewest >= integrand.dimensions) return integrand;
  Integrand smaller = read_integrand(options.function, fewest, triangle);
  if (smaller.dimensions < integrand.dimensions) {
    options.warn(fmt::format(
        "{} usually has {} dimensions, but is cut to a source's {}, which may change its integral; give -s to choose",
        quote(options.function), integrand.dimensions, fewest));
  }
  return smaller;
}

std::string optional_decimal(std::optional<double> value) { return value ? to_decimal(*value) : ""; }

}  // namespace

void write_integration_table(std::vector<Source> sources, const IntegrationOptions& options, const std::string& path) {
  const Settings& settings = options.settings;
  const auto sizes = settings.find("points");
  if (!sizes) refuse("the number of points is missing; give it with -n, as in -n 1024");
  const Experiment experiment{parse_sizes(*sizes, 1, kIndexLimit),
                              parse_count(settings.find("start").value_or("0"), "--start", 0, kIndexLimit),
                              options.replicates};
  require_memory(static_cast<double>(options.replicates * (16 * experiment.sizes.size() + 48)), "use fewer replicates");
  const DrawOptions common = draw_options_with(sources.front(), settings, "none");
  const Integrand integrand = integrand_for(sources, options, common);

  std::vector<Sampling> methods;
  const bool has_base = std::ranges::any_of(sources, &Source::takes_base);
  for (const Source& source : sources) {
    const std::string list = settings.find("randomize").value_or(usual_randomization(source));
    for (const std::string_view randomization : split(list)) {
      methods.emplace_back(&source, draw_options_with(source, settings, randomization));
      if (has_base && !source.takes_base) methods.back().second.base.reset();
    }
  }
  const size_t asked_for = methods.size();
  const Source monte_carlo = open_source("monte-carlo").source;
  if (options.with_monte_carlo && std::ranges::find(sources, monte_carlo.name, &Source::name) == sources.end()) {
    methods.push_back({&monte_carlo, {}});
    methods.back().second.seed = common.seed;
    methods.back().second.triangle = common.triangle;
  }
  for (const auto& [source, how] : methods) require_measurable(*source, how, integrand, experiment);
  if (const auto warning = thousands_warning(*sizes)) options.warn(*warning);
  for (const auto& [source, how] : std::span(methods).first(asked_for)) {
    for (const u64 size : experiment.sizes)
      warn_of_draw(*source, how, {integrand.dimensions, {size}, experiment.start, std::nullopt}, options.warn);
    if (!settings.has("randomize") && !integrand.on_triangle) hint_at_tent(*source, how, options.warn);
  }
  warn_of_idle_flags(settings, methods, options.warn);

  // Copies of a set that is not random would only feign a variance of zero.
  const auto experiment_of = [&](const Source& source, const DrawOptions& how) {
    return Experiment{experiment.sizes, experiment.start, how.is_random(source) ? experiment.replicates : 1};
  };
  double total = 0;
  for (const auto& [source, how] : methods) total += points_measured(*source, how, experiment_of(*source, how));
  Meter meter("integrating", total);

  Output output(path);
  output.write("source,randomization,function,dimensions,points,");
  output.write(options.each ? "replicate,estimate\n" : "replicates,estimate,standard_error,variance,mse\n");
  for (const auto& [source, how] : methods) {
    const Experiment own = experiment_of(*source, how);
    for (const Measurement& found : measure(*source, how, integrand, own, options.threads, &meter)) {
      const std::string label =
          fmt::format("{},{},{},{},{}", csv_text(source->name), how.randomization + (how.tent ? "+tent" : ""),
                      csv_text(options.function), integrand.dimensions, found.points);
      for (size_t r = 0; r < found.estimates.size() && options.each; ++r)
        output.write(fmt::format("{},{},{}\n", label, r + 1, found.estimates[r]));
      if (options.each) continue;
      const auto error = found.variance
                             ? std::optional(std::sqrt(*found.variance / static_cast<double>(own.replicates)))
                             : std::nullopt;
      output.write(fmt::format("{},{},{:#.16g},{},{},{}\n", label, own.replicates, found.estimate,
                               optional_decimal(error), optional_decimal(found.variance),
                               optional_decimal(found.mean_squared_error)));
    }
  }
  output.commit();
}

}  // namespace cbs
