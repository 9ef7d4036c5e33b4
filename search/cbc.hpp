// The component-by-component loop, for every family and criterion.
#pragma once

#include "search/choosers/leases.hpp"

namespace cbs {

/// Works on the steps that the ledger has not decided, until all are. Throws Cancelled if the ledger is cancelled.
void run_cbc(const Plan& plan, Ledger& ledger, const Effort& effort);

/// A whole search in this process.
Outcome search(const Plan& plan, size_t threads);

}  // namespace cbs
