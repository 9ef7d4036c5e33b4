// What `integrate` prints.
#pragma once

#include "sequences/input_error.hpp"
#include "sequences/source.hpp"

namespace cbs {

struct ComparisonOptions {
  /// Sizes, dimensions and the recipe; `randomize` may be a list.
  Settings settings;
  std::string function;
  u64 replicates = 25;
  bool with_monte_carlo = true;
  size_t threads = 1;
  Warn warn = ignore_warning;
};

/// One CSV row per source, randomization and size.
void write_comparison(std::vector<Source> sources, const ComparisonOptions& options, const std::string& path);

}  // namespace cbs
