// The kernels are compiled once per instruction set, and the best one that the processor has is picked at run time.
// They all give the same results.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cbs {

/// Those that this build and this processor both have, best first.
std::vector<std::string> instruction_sets();
std::string current_instruction_set();
/// One of instruction_sets(), or "auto". Not to be called while kernels run.
void use_instruction_set(std::string_view name);

}  // namespace cbs
