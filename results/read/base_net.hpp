// The net under a scramble. A table names it if it has a name, and otherwise holds its matrices.
#pragma once

#include "results/read/readers.hpp"
#include "sequences/families/scramble.hpp"

namespace cbs {

/// The setting `net` for what a user has typed, with so many coordinates of a file, or all.
std::string net_setting(const std::string& source, std::optional<size_t> dimensions, const ReadOptions& options);

/// From that setting. It reads no file.
std::shared_ptr<const BaseNet> open_net(const std::string& name);

}  // namespace cbs
