// The sources that have a name and need no file.
#pragma once

#include "sequences/source.hpp"

namespace cbs {

/// Finds the lattice that `triangle:rank1:SOURCE` names, which may be a file.
using SourceOpener = std::function<Source(std::string_view)>;

/// The construction of this name, if there is one.
std::optional<Source> named_source(std::string_view name, const SourceOpener& open);

std::string source_names();

}  // namespace cbs
