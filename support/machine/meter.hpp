// How long work tells whoever waits for it how far it has come.
#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>

namespace cbs {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct Reading {
  std::string_view what;
  /// Exactly 1 when the work has ended, however it did.
  double share;
  double seconds;
};

/// Is called ten times a second at the most, on any thread but on one at a time. Before the end it may throw, to stop
/// the work.
using Watcher = std::function<void(const Reading&)>;

/// For the work that this thread starts from now on; null for none.
void set_watcher(const Watcher* watcher);

/// Only the outermost one on a thread reports.
class Meter {
 public:
  Meter(std::string what, double total);
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter();

  /// Threads may call it at once.
  void add(double work);

 private:
  std::string what_;
  double total_;
  const Watcher* watcher_;
  Stopwatch clock_;
  std::mutex mutex_;
  double done_ = 0;
  double reported_at_ = 0;
};

std::string describe_duration(double seconds);

}  // namespace cbs
