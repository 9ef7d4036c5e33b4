// Progress on standard error. On a terminal it is one line, rewritten in place; in a log, a plain line now and then.
#pragma once

#include <string>

#include "support/machine/meter.hpp"

namespace cbs {

class StatusLine {
 public:
  explicit StatusLine(bool quiet);
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine() { clear(); }

  /// True now and then, when it is time to show something.
  bool due();
  void show(const std::string& line);
  /// A line that stays.
  void say(const std::string& line);
  /// As a Watcher.
  void report(const Reading& reading);

 private:
  void clear();

  bool quiet_;
  bool on_terminal_;
  bool showing_ = false;
  Stopwatch clock_;
  double next_update_;
};

}  // namespace cbs
