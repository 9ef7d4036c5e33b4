// Measured variances, for the tests.
#pragma once

#include "integration/measurement.hpp"
#include "tests/helpers.hpp"

namespace cbs {

/// `recipe` is in the form of settings_of.
inline std::vector<Measurement> measured(const std::string& source, std::string_view how, const Integrand& integrand,
                                         const std::vector<u64>& sizes, u64 replicates) {
  SettingsReader reader(settings_of(how));
  const Source opened = open_source(source).source;
  return measure(opened, read_draw_options(reader, opened), integrand, {sizes, 0, replicates}, 2);
}

/// The distance of the estimate from a value, in standard errors.
inline double errors_from(double value, const Measurement& found, double replicates) {
  return std::fabs(found.estimate - value) / std::sqrt(found.variance.value() / replicates);
}

}  // namespace cbs
