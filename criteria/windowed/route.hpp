// From a problem to its list of stages.
#pragma once

#include "criteria/screens/screen.hpp"

namespace cbs {

/// Screens that are on wherever they can serve, or off, whether they pay or not.
using ForcedScreens = std::map<std::string_view, bool>;

/// From CBSEARCH_SCREENS, as in `lag-count=on,culprits=off`, where the name `all` stands for every screen.
ForcedScreens forced_screens();

/// One screen at one size.
struct Leg {
  std::string_view name;
  std::unique_ptr<Screen> (*make)(Arena&, const Problem&);
  Problem problem;
};

std::vector<Leg> route_of(const OpenCoordinate& open, std::span<const Projection> companions, const Memory& memory,
                          const ForcedScreens& forced);

/// The same in words, without making any point.
std::string describe_route(const OpenCoordinate& open, const WindowedSettings& settings, const ForcedScreens& forced);

}  // namespace cbs
