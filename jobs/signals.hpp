// The signals that stop a job.
#pragma once

namespace cbs {

/// From here on SIGTERM, SIGINT, SIGUSR1 and SIGHUP (unless it is ignored, as by nohup) only ask the job to stop.
void catch_stop_signals();

/// From here on, a signal that ends the process removes its unfinished files first.
void clean_up_on_signals();

/// The name of the signal that did, or null.
const char* stop_signal();

}  // namespace cbs
