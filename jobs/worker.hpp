// A rank other than 0. It reads no file and prints nothing: the job comes from rank 0, and any error goes back there.
//
// To rank 0:    lease, offer, settle, signal, error, and last of all bye.
// From rank 0:  job, news (fresh winners and the best so far), run (the answer to lease), and last of all stop.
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
