// The shapes that have lately been the worst of some candidate. One that exposed a candidate often exposes the next,
// above all where they differ only in later digits, and it costs one histogram where a projection costs a dozen.
#pragma once

#include <map>
#include <mutex>

#include "criteria/max/standings.hpp"

namespace cbs {

class Culprits {
 public:
  struct Culprit {
    size_t size_index;
    Suspect suspect;
    bool operator==(const Culprit&) const = default;
  };

  /// They are kept for the coordinate's later steps, in this pass or another.
  void open(size_t j, size_t end) {
    if (found_.size() > kRecent) found_.erase(found_.begin(), found_.end() - kRecent);
    if (!found_.empty()) kept_[coordinate_] = found_;
    coordinate_ = {j, end};
    const auto kept = kept_.find(coordinate_);
    found_ = kept == kept_.end() ? std::vector<Culprit>() : kept->second;
  }

  bool empty() const { return found_.empty(); }

  void add(const Culprit& culprit) {
    const std::scoped_lock lock(mutex_);
    if (std::ranges::count(recent(0), culprit) == 0) found_.push_back(culprit);
  }

  /// Those that a trial has not `seen`, the latest first.
  std::vector<Culprit> unseen(size_t& seen) const {
    const std::scoped_lock lock(mutex_);
    const auto fresh = recent(std::exchange(seen, found_.size()));
    return {fresh.rbegin(), fresh.rend()};
  }

 private:
  static constexpr size_t kRecent = 16;

  std::span<const Culprit> recent(size_t first) const {
    return std::span(found_).last(std::min(found_.size() - first, kRecent));
  }

  std::pair<size_t, size_t> coordinate_;
  mutable std::mutex mutex_;
  std::vector<Culprit> found_;
  std::map<std::pair<size_t, size_t>, std::vector<Culprit>> kept_;
};

}  // namespace cbs
