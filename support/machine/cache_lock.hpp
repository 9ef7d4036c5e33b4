// One lock for everything that the process remembers between calls. A fork waits for it, so a child never inherits a
// cache that another thread was changing, nor a lock that nobody is left to open.
#pragma once

#include <mutex>

namespace cbs {

/// One cache may be filled from another. Nothing may wait for other threads while it holds this.
[[nodiscard]] std::unique_lock<std::recursive_mutex> lock_caches();

}  // namespace cbs
