#include "support/machine/meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace cbs {
namespace {

thread_local const Watcher* thread_watcher = nullptr;

}  // namespace

void set_watcher(const Watcher* watcher) { thread_watcher = watcher; }

Meter::Meter(std::string what, double total)
    : what_(std::move(what)), total_(total), watcher_(std::exchange(thread_watcher, nullptr)) {}

Meter::~Meter() {
  thread_watcher = watcher_;
  if (watcher_ != nullptr && reported_at_ > 0) (*watcher_)({what_, 1, clock_.seconds()});
}

void Meter::add(double work) {
  if (watcher_ == nullptr) return;
  const std::lock_guard lock(mutex_);
  done_ += work;
  const double now = clock_.seconds();
  if (now < reported_at_ + 0.1) return;
  reported_at_ = now;
  (*watcher_)({what_, std::min(done_ / total_, 0.9999), now});
}

std::string describe_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return seconds < 3e5 ? fmt::format("{:.1f} h", seconds / 3600) : fmt::format("{:.0f} days", seconds / 86400);
}

}  // namespace cbs
