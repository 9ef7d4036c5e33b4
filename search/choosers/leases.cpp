#include "search/choosers/leases.hpp"

#include <algorithm>
#include <cmath>

namespace cbs {

void Leases::for_each_run(size_t step, size_t candidates, size_t grain, const std::function<void(Run)>& work) {
  size_t done = 0;
  for (;;) {
    // Every lease costs a wait, so the first claims most of what this process managed in the step before.
    const auto claim = static_cast<size_t>(done > 0 ? 0 : 0.85 * share_ * static_cast<double>(candidates));
    const Run run = ledger_.lease({step, candidates, grain, most_, claim});
    if (run.size() == 0) break;
    done += run.size();
    const auto start = std::chrono::steady_clock::now();
    work(run);
    learn(run.size(), std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    ledger_.settle(step, run);
  }
  share_ = std::lerp(share_, static_cast<double>(done) / static_cast<double>(candidates), 0.5);
}

void Leases::learn(size_t candidates, double seconds) {
  constexpr size_t kLongestRun = size_t{1} << 18;  // bounds the memory of the trials
  const double fitting = static_cast<double>(candidates) * target_ / std::max(seconds, 1e-6);
  // A short run overstates the cost per candidate, so it lowers the limit only if it overran.
  const size_t floor = seconds > target_ ? least_ : most_;
  const size_t ceiling = std::max(floor, std::min(8 * std::max(candidates, least_), kLongestRun));
  most_ = std::clamp(static_cast<size_t>(std::min(fitting, 1e9)), floor, ceiling);
}

}  // namespace cbs
