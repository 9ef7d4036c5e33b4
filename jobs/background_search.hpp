// A search that runs beside the main thread.
#pragma once

#include <chrono>
#include <future>
#include <memory>
#include <thread>

#include "search/cbc.hpp"

namespace cbs {

/// The CBC loop on a thread of its own. The main thread stays free for messages, signals and checkpoints, so it answers
/// at once however long one candidate takes.
class BackgroundSearch {
 public:
  BackgroundSearch(const std::shared_ptr<const Plan>& plan, std::shared_ptr<Ledger> ledger, const Effort& effort)
      : ledger_(std::move(ledger)) {
    std::packaged_task<void()> task([plan, shared = ledger_, effort] { run_cbc(*plan, *shared, effort); });
    result_ = task.get_future().share();
    thread_ = std::thread(std::move(task));
  }
  BackgroundSearch(const BackgroundSearch&) = delete;
  BackgroundSearch& operator=(const BackgroundSearch&) = delete;

  /// A thread in the middle of a long count is left behind. It owns all that it uses, and ends with the process.
  ~BackgroundSearch() {
    ledger_->cancel();
    if (result_.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready) {
      thread_.join();
    } else {
      thread_.detach();
    }
  }

  /// Throws what the search threw.
  bool finishes_within(std::chrono::microseconds time) const {
    if (result_.wait_for(time) != std::future_status::ready) return false;
    result_.get();
    return true;
  }

 private:
  std::shared_ptr<Ledger> ledger_;
  std::shared_future<void> result_;
  std::thread thread_;
};

}  // namespace cbs
