// Names for sets of settings. A preset keeps its meaning in every release.
#pragma once

#include "support/text/settings.hpp"

namespace cbs {

/// Adds the defaults that `preset` stands for, if it is set. `family` serves if the settings name none, as when a point
/// set is only measured; then the settings that only a search has are left out.
Settings expand_preset(Settings given, std::string_view family = "halton");

/// Runs work that reads these settings. If it refuses one that the preset has added, the message names the preset.
void blaming_preset(const Settings& given, std::string_view family, const std::function<void()>& work);

}  // namespace cbs
