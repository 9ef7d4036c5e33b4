// Measured error: an integrand's mean over independently randomized copies of a point set.
#pragma once

#include <optional>
#include <vector>

#include "integration/integrands/integrand.hpp"
#include "sequences/draw.hpp"
#include "support/machine/meter.hpp"

namespace cbs {

struct Measurement {
  u64 points = 0;
  /// The mean of the replicates' estimates.
  double estimate = 0;
  /// Of one replicate's estimate; needs two replicates.
  std::optional<double> variance;
  /// Of one replicate's estimate; needs the exact value.
  std::optional<double> mean_squared_error;
  /// The standard error of `variance`, from the replicates' fourth moment.
  std::optional<double> variance_error = std::nullopt;
  /// Of each replicate.
  std::vector<double> estimates = {};
};

struct Experiment {
  std::vector<u64> sizes;
  u64 start = 0;
  u64 replicates = 25;
};

/// Makes one draw at each size, so that what cannot be done is refused before any work.
void require_measurable(const Source& source, const DrawOptions& how, const Integrand& integrand,
                        const Experiment& experiment);

/// One measurement per size. It does not depend on the number of threads.
std::vector<Measurement> measure(const Source& source, const DrawOptions& how, const Integrand& integrand,
                                 const Experiment& experiment, size_t threads, Meter* meter = nullptr);
/// The points that it takes, which it adds to the meter.
double points_measured(const Source& source, const DrawOptions& how, const Experiment& experiment);

}  // namespace cbs
