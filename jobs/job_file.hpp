// Job files: TOML whose keys are the long flags of `search`.
#pragma once

#include "support/text/input_error.hpp"
#include "support/text/settings.hpp"

namespace cbs {

/// Each value as it would be typed after its flag. Lines of `key = value` that are not quite TOML, such as a word
/// without quotes, are read too, with a warning.
Settings read_job_file(const std::string& path, const Warn& warn);

}  // namespace cbs
