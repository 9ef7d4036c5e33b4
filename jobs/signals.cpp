#include "jobs/signals.hpp"

#include <atomic>
#include <csignal>

namespace cbs {
namespace {

std::atomic<int> caught_signal = 0;

void note_signal(int number) { caught_signal = number; }

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) sigaction(number, &action, nullptr);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

const char* stop_signal() {
  switch (caught_signal) {
    case SIGTERM: return "SIGTERM";
    case SIGINT: return "SIGINT";
    case SIGUSR1: return "SIGUSR1";
    case SIGHUP: return "SIGHUP";
    default: return nullptr;
  }
}

}  // namespace cbs
