// How much memory there is.
#pragma once

#include <string_view>

namespace cbs {

/// The least of physical memory, the control group's limit and the address-space limit, in bytes.
double memory_limit();

/// Refuses, before anything is allocated, work that cannot fit.
void require_memory(double bytes, std::string_view remedy = "use fewer points or dimensions");

}  // namespace cbs
