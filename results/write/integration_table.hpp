// What `integrate` prints.
#pragma once

#include "sequences/source.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

struct IntegrationOptions {
  /// Sizes, dimensions and how the points are drawn; `randomize` may be a list.
  Settings settings;
  std::string function;
  u64 replicates = 25;
  bool with_monte_carlo = true;
  size_t threads = 1;
  Warn warn = ignore_warning;
  /// A row for each replicate, in place of their mean and variance.
  bool each = false;
};

/// One CSV row per source, randomization and size.
void write_integration_table(std::vector<Source> sources, const IntegrationOptions& options, const std::string& path);

}  // namespace cbs
