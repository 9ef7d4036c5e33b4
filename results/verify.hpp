// What `verify` checks.
#pragma once

#include "results/table.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

/// What is wrong with the table, by the plain criteria; empty if nothing is. With `optimal`, the search is repeated
/// plainly too, to show that no candidate was better.
std::vector<std::string> verify_table(const Table& table, bool optimal, size_t threads,
                                      const Warn& note = ignore_warning);

}  // namespace cbs
