// Whether a launcher started this process as one of several, as far as its environment tells.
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

}  // namespace cbs
