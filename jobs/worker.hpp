// A rank other than 0. It reads no file and prints nothing: the job comes from rank 0, and any error goes back there.
//
// To its parent:    lease, offer, settle.
// From its parent:  job, news (fresh winners and the best so far), run (the answer to lease).
// To rank 0:        signal, error, and last of all bye, which answers stop.
//
// Where a search divides its points, every rank keeps a ledger of its own instead, and they all come out the same.
#pragma once

#include "jobs/cluster.hpp"

namespace cbs {

/// Returns once rank 0 says stop.
void serve_as_worker(Cluster& cluster);

/// For rank 0, once, however its command has ended.
void dismiss_workers(Cluster& cluster);

/// The flag's value, or else that of CBSEARCH_ISA, which can differ between nodes.
void choose_instruction_set(const std::string& flag);

}  // namespace cbs
