// `--extend`: a search that keeps the first coordinates of a source.
#pragma once

#include "results/read/readers.hpp"

namespace cbs {

struct ExtendedSearch {
  Settings settings;
  /// Whether the new table will have every coordinate of the source.
  bool keeps_all = false;
};

/// `text` is SOURCE or SOURCE@K. A table lends its settings, and if the user changes none
/// but the dimensions, the result is what a longer search would have found.
ExtendedSearch extended_search(Settings given, const std::string& text, ReadOptions options);

}  // namespace cbs
