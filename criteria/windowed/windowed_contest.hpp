// The search side of `max` and `mean`: it takes trials through the screens of a route.
#pragma once

#include "criteria/windowed/route.hpp"

namespace cbs {

std::unique_ptr<Racer> windowed_racer(const WindowedSettings& settings, const ForcedScreens& forced);

}  // namespace cbs
