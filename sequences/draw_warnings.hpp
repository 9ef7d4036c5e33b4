// Draws that are legal, but probably not what was meant. Every command that takes points gives these same warnings.
#pragma once

#include "sequences/draw.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

/// For a request that draw() accepts.
void warn_of_draw(const Source& source, const DrawOptions& how, Request request, const Warn& warn);

/// Flags that change nothing in any of the draws, of which `integrate` makes several.
void warn_of_idle_flags(const Settings& given, std::span<const std::pair<const Source*, DrawOptions>> draws,
                        const Warn& warn);

/// For a randomization that the user has not chosen.
void hint_at_tent(const Source& source, const DrawOptions& how, const Warn& warn);

}  // namespace cbs
