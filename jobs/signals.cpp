#include "jobs/signals.hpp"

#include <atomic>
#include <csignal>

#include "results/write/output.hpp"

namespace cbs {
namespace {

std::atomic<int> caught_signal = 0;

void note_signal(int number) { caught_signal = number; }

void clean_up_and_end(int number) {
  remove_temporary_files();
  std::raise(number);
}

}  // namespace

void clean_up_on_signals() {
  struct sigaction action {};
  action.sa_handler = clean_up_and_end;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int number : {SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU}) {
    if (std::signal(number, SIG_IGN) != SIG_IGN) sigaction(number, &action, nullptr);
  }
}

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
