// Long work as Python expects it: without the GIL, stopped by Ctrl-C, with progress, and with warnings of its own kind.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <future>
#include <set>

#include "search/ledger.hpp"
#include "support/machine/meter.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

namespace py = pybind11;

/// Collects them while the GIL is not held.
class Warnings {
 public:
  Warn sink() {
    return [this](const std::string& message) { messages_.insert(message); };
  }

  void issue() {
    for (const std::string& message : std::exchange(messages_, {}))
      py::module_::import("cbsearch._settings").attr("warn")(py::bytes(message));
  }

 private:
  std::set<std::string> messages_;
};

/// Runs the work on a thread of its own, since only this one can hear signals. Calls progress(what, share) meanwhile.
inline void wait_for(const std::function<void()>& work, const std::function<void()>& cancel,
                     const py::object& progress) {
  std::atomic<bool> stopped = false;
  std::mutex mutex;
  std::pair<std::string, double> latest;
  const Watcher watcher = [&](const Reading& reading) {
    if (stopped && reading.share < 1) throw Cancelled();
    const std::lock_guard lock(mutex);
    latest = {std::string(reading.what), reading.share};
  };
  std::future<void> done = std::async(std::launch::async, [&] {
    set_watcher(&watcher);
    work();
  });
  const auto ends_soon = [&] {
    const py::gil_scoped_release released;
    return done.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  try {
    while (!ends_soon()) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      std::unique_lock lock(mutex);
      const auto [what, share] = latest;
      lock.unlock();
      progress(what, share);
    }
  } catch (...) {
    stopped = true;
    cancel();
    while (!ends_soon()) continue;
    throw;
  }
  done.get();
}

}  // namespace cbs
