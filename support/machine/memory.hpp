// How much memory there is.
#pragma once

#include <string_view>

namespace cbs {

/// In bytes: the least of this process's share of physical memory and of its control group's limit, and of the address
/// space that it has left.
double memory_limit();

/// In bytes, under `ulimit -v`, against which libraries and stacks count too.
double address_space_left();

/// So many processes of one job share the node.
void share_memory_among(int processes);

/// Refuses, before anything is allocated, work that cannot fit.
void require_memory(double bytes, std::string_view remedy = "use fewer points or dimensions");

/// Each step frees what the next allocates. Handing that back to the system in between would cost page faults. This
/// holds for the whole process, so it is for programs to call, and not for the library.
void keep_freed_memory();

}  // namespace cbs
