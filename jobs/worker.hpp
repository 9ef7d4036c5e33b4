// A rank other than 0. It reads no file and prints nothing: the job comes from rank 0, and any error goes back there.
//
// To its parent:    lease, offer, settle.
// From its parent:  job, news (fresh winners and the best so far), run (the answer to lease).
// To rank 0:        signal, error, and last of all bye, which answers stop.
//
// When a rank falls silent or comes back, rank 0 begins a new round: it sends the job again, with the ranks that take
// part. Mail of an earlier round is dropped.
//
// Where a search divides its points, every rank keeps a ledger of its own instead, and they all come out the same.
#pragma once

#include "jobs/cluster.hpp"

namespace cbs {

/// Returns once rank 0 says stop, and throws Suspended if it falls silent.
void serve_as_worker(Cluster& cluster);

/// For rank 0, once, however its command has ended. Returns the ranks that have not answered.
std::vector<size_t> dismiss_workers(Cluster& cluster);

/// How long any rank waits for the others at the end. A scheduler's last minute must be enough for it all.
double seconds_for_leaving(const Cluster& cluster);

/// The flag's value, or else that of CBSEARCH_ISA, which can differ between nodes.
void choose_instruction_set(const std::string& flag);

}  // namespace cbs
