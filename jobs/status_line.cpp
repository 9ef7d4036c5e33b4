#include "jobs/status_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

namespace cbs {

StatusLine::StatusLine(bool quiet)
    : quiet_(quiet), on_terminal_(isatty(STDERR_FILENO) != 0), next_update_(on_terminal_ ? 0.2 : 3) {}

bool StatusLine::due() {
  const double elapsed = clock_.seconds();
  if (quiet_ || elapsed < next_update_) return false;
  next_update_ = elapsed + (on_terminal_ ? 0.2 : std::clamp(elapsed / 4, 5.0, 600.0));
  return true;
}

void StatusLine::show(const std::string& line) {
  std::fputs((on_terminal_ ? "\r" + line + "\x1b[K" : line + "\n").c_str(), stderr);
  showing_ = on_terminal_;
}

void StatusLine::clear() {
  if (std::exchange(showing_, false)) std::fputs("\r\x1b[K", stderr);
}

void StatusLine::say(const std::string& line) {
  clear();
  if (!quiet_) std::fputs((line + "\n").c_str(), stderr);
}

void StatusLine::report(const Reading& reading) {
  if (reading.share == 1) return clear();
  if (clock_.seconds() < 1 || reading.share == 0 || !due()) return;
  show(fmt::format("{}: {:.0f}%, about {} left", reading.what, std::floor(100 * reading.share),
                   describe_duration(reading.seconds * (1 / reading.share - 1))));
}

}  // namespace cbs
