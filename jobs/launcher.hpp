// The launcher that started this process as one of several, as far as its environment and ancestors tell.
#pragma once

#include <optional>

#include "support/numbers/integers.hpp"

namespace cbs {

struct Launch {
  /// PMIx and PALS give a process its rank, but not their number.
  std::optional<u64> tasks;
  bool is_first = true;
};

/// None if it should run alone. CBSEARCH_MPI=off or on decides, whatever else the environment says.
std::optional<Launch> find_launch();

/// A launcher connects each task to MPI once, so this refuses a second search in one launched script.
void claim_launch();

/// For a job that is being aborted. `mpirun` then waits for every host, and for one that is cut off as long as TCP
/// does. So if it is this process's ancestor, a process is left behind that ends it, unless it soon ends by itself.
void bound_launchers_wait();

}  // namespace cbs
