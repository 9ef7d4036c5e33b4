#include "criteria/blocks/fftw_plan.hpp"

#include <pthread.h>
#include <mutex>

namespace cbs {
namespace {

std::mutex planner_mutex;

/// FFTW's planner is one for the whole process, so a lock of ours does not keep a host program's threads out of it. Its
/// own lock is switched on as the library loads, before any of them can be planning. We need ours as well, since that
/// switch does nothing if the host has loaded libfftw3_omp first.
[[gnu::constructor]] void make_planner_safe() {
  fftw_make_planner_thread_safe();
  const auto unlock = [] { planner_mutex.unlock(); };
  pthread_atfork([] { planner_mutex.lock(); }, unlock, unlock);
}

}  // namespace

void FftwPlanDeleter::operator()(fftw_plan plan) const {
  const std::lock_guard lock(planner_mutex);
  fftw_destroy_plan(plan);
}

FftwPlan make_plan(const std::function<fftw_plan()>& planner) {
  const std::lock_guard lock(planner_mutex);
  return FftwPlan(planner());
}

}  // namespace cbs
