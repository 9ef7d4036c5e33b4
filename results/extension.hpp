// `--extend`: a search that keeps the first coordinates of a source.
#pragma once

#include "results/read/readers.hpp"

namespace cbs {

/// The settings of the search. `text` is SOURCE or SOURCE@K. A table lends its settings, and if the user changes none
/// but the dimensions, the result is what a longer search would have found.
Settings extended_settings(Settings given, const std::string& text, ReadOptions options);

}  // namespace cbs
