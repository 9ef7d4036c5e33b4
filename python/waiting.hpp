// Long work as Python expects it: without the GIL, stopped by Ctrl-C, with progress, and with warnings of its own kind.
#pragma once

#include <pybind11/pybind11.h>
#include <unistd.h>

#include <atomic>
#include <future>
#include <set>

#include "search/ledger.hpp"
#include "support/machine/meter.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

namespace py = pybind11;

/// The calls that are at work without the GIL. The interpreter waits for them at its very end, since they would not
/// survive the destruction of static objects.
inline std::atomic<int> calls_at_work = 0;

inline void await_calls_at_work() {
  for (const Stopwatch clock; calls_at_work > 0 && clock.seconds() < 10;) usleep(1000);
}

/// An interpreter that is closing ends a daemon thread by unwinding it when it asks for the GIL, which would abort the
/// process in a destructor. Such a thread tidies up and then waits for the end, as it does by itself from Python 3.14.
/// `call` may only use Python's C interface, which throws nothing else.
template <class Call>
auto unless_closing(Call call, const std::function<void()>& tidy = {}) {
  try {
    return call();
  } catch (...) {
    if (tidy) tidy();
    for (;;) pause();
  }
}

/// For short work, on this thread.
inline void without_gil(const std::function<void()>& work, const std::function<void()>& tidy = {}) {
  std::exception_ptr error;
  ++calls_at_work;
  PyThreadState* state = PyEval_SaveThread();
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  --calls_at_work;
  unless_closing([&] { PyEval_RestoreThread(state); }, tidy);
  if (error) std::rethrow_exception(error);
}

/// Calls a function of cbsearch._settings with a message, which need not be valid UTF-8.
inline py::object pass_message(const char* function, const std::string& message) {
  const py::object called = py::module_::import("cbsearch._settings").attr(function);
  const py::bytes argument(message);
  PyObject* result = unless_closing([&] { return PyObject_CallOneArg(called.ptr(), argument.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

/// Collects them while the GIL is not held.
class Warnings {
 public:
  Warn sink() {
    return [this](const std::string& message) { messages_.insert(message); };
  }

  void issue() {
    for (const std::string& message : std::exchange(messages_, {})) pass_message("warn", message);
  }

 private:
  std::set<std::string> messages_;
};

/// Runs the work on a thread of its own, since only this one can hear signals. Calls progress(what, share) meanwhile.
inline void wait_for(
    const std::function<void()>& work, const py::object& progress, const std::function<void()>& cancel = [] {}) {
  std::atomic<bool> stopped = false;
  std::mutex mutex;
  std::pair<std::string, double> latest;
  const Watcher watcher = [&](const Reading& reading) {
    if (stopped && reading.share < 1) throw Cancelled();
    const std::lock_guard lock(mutex);
    latest = {std::string(reading.what), reading.share};
  };
  std::future<void> done = std::async(std::launch::async, [&] {
    ++calls_at_work;
    const std::shared_ptr<void> ended(nullptr, [](void*) { --calls_at_work; });
    set_watcher(&watcher);
    work();
  });
  const std::function<void()> stop = [&] {
    stopped = true;
    cancel();
  };
  for (;;) {
    bool has_ended = false;
    without_gil([&] { has_ended = done.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready; }, stop);
    if (has_ended) return done.get();
    std::unique_lock lock(mutex);
    const std::pair<std::string, double> shown = latest;
    lock.unlock();
    const auto show = [&] {
      return PyErr_CheckSignals() != 0 ? nullptr
                                       : PyObject_CallFunction(progress.ptr(), "sd", shown.first.c_str(), shown.second);
    };
    if (py::reinterpret_steal<py::object>(unless_closing(show, stop))) continue;
    stop();
    without_gil([&] { done.wait(); });
    throw py::error_already_set();
  }
}

}  // namespace cbs
