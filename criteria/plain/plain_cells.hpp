// The criteria on cells, straight from their definitions: one count per vector k, no vector code, no bounds. They share
// nothing with the search but the points and the settings, and are what `verify`, the tests and the benchmark hold it
// to.
#pragma once

#include "criteria/profiles/gain_settings.hpp"

namespace cbs {

Criterion::PlainValue plain_windowed(const Scope& scope, WindowedRule rule, unsigned power = 1);
Criterion::PlainValue plain_gain(const GainSettings& settings);

}  // namespace cbs
