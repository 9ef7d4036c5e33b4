#include "jobs/folder_lock.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <random>

#include "support/machine/meter.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// A holder that is silent for this long is taken to be dead.
double silence_seconds() {
  const char* asked = std::getenv("CBSEARCH_TAKEOVER");
  return asked == nullptr ? 15 : std::max(parse_duration(asked, "CBSEARCH_TAKEOVER"), 0.3);
}

std::chrono::duration<double> beat_period() {
  return std::chrono::duration<double>(std::min(silence_seconds() / 15, 1.0));
}

/// Left by a holder that did without the kernel's lock, so that the next job does not trust that lock either.
constexpr std::string_view kReleased = "released";
/// Ends the record of a holder that has the kernel's lock too.
constexpr std::string_view kLockedMark = " locked";

std::string first_line_of(const std::filesystem::path& path) {
  std::string line;
  std::ifstream file(path);
  std::getline(file, line);
  return line;
}

/// Containers on one node share it, as they share the kernel's locks.
std::string this_kernel() { return "kernel:" + first_line_of("/proc/sys/kernel/random/boot_id") + " "; }

/// A lock on the open file, which unlike a process's lock survives other closes.
struct flock whole_file_lock() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_whence = SEEK_SET;
  return lock;
}

bool kernel_decides(const std::string& record) {
  return record.empty() || (record.starts_with(this_kernel()) && record.find(kLockedMark) != std::string::npos);
}

/// The record once it has changed, or none after so many seconds. No two nodes' clocks are compared.
std::optional<std::string> next_record(const std::filesystem::path& path, double seconds) {
  const std::string seen = first_line_of(path);
  for (const Stopwatch clock; clock.seconds() < seconds;) {
    std::this_thread::sleep_for(beat_period() / 5);
    if (std::string now = first_line_of(path); now != seen) return now;
  }
  return std::nullopt;
}

bool is_vacant(const std::string& record) { return record.empty() || record == kReleased; }

[[noreturn]] void refuse_folder_in_use(const std::filesystem::path& folder) {
  refuse("another job is using {}; wait for it, or choose another folder", folder.string());
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path folder, const Warn& warn) : folder_(std::move(folder)) {
  const auto refuse_unwritable = [&](const std::string& cause) {
    refuse("cannot keep checkpoints in {}: {}; choose a writable folder", folder_.string(), cause);
  };
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (!error) file_ = open((folder_ / kLockFile).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (file_ < 0) refuse_unwritable(error ? error.message() : std::generic_category().message(errno));
  try {
    struct flock request = whole_file_lock();
    const bool locked = fcntl(file_, F_OFD_SETLK, &request) == 0;
    const bool taken = !locked && (errno == EAGAIN || errno == EACCES);
    // Whoever has just taken the lock may not have replaced the last holder's record yet.
    if (taken && first_line_of(folder_ / kOwnerFile) == kReleased) std::this_thread::sleep_for(beat_period() / 2);
    const bool decided = kernel_decides(first_line_of(folder_ / kOwnerFile));
    outlived_ = taken;
    if (taken && decided) refuse_folder_in_use(folder_);
    if (!decided) wait_for_turn(warn);
    std::random_device entropy;
    identity_ = fmt::format("{}job:{:08x}{:08x}{} ", this_kernel(), entropy(), entropy(), locked ? kLockedMark : "");
    if (!beat()) refuse_unwritable(std::generic_category().message(errno));
    // Of jobs that come at the same moment with no lock between them, the last to write stays.
    if (!locked) std::this_thread::sleep_for(std::chrono::milliseconds(500));
    if (!is_held()) refuse_folder_in_use(folder_);
  } catch (...) {
    close(file_);
    throw;
  }
  heart_ = std::jthread([this, period = beat_period()](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    while (!never.wait_for(lock, stop, period, [&] { return stop.stop_requested(); }) && is_held()) beat();
  });
}

FolderLock::~FolderLock() {
  heart_ = {};
  if (is_held() && !(outlived_ && write_record(std::string(kReleased)))) unlink((folder_ / kOwnerFile).c_str());
  close(file_);
}

void FolderLock::wait_for_turn(const Warn& warn) const {
  if (is_vacant(first_line_of(folder_ / kOwnerFile))) return;
  if (const auto record = next_record(folder_ / kOwnerFile, silence_seconds())) {
    if (!is_vacant(*record)) refuse_folder_in_use(folder_);
    return;
  }
  warn(fmt::format("the job that had {} has been silent for {} s, so this one takes over", folder_.string(),
                   silence_seconds()));
}

bool FolderLock::beat() { return write_record(identity_ + std::to_string(++beats_)); }

bool FolderLock::write_record(const std::string& line) const {
  // In place, so that a reader never finds it empty. Closing is what sends it to a file server.
  const std::string record = line + "\n";
  const int file = open((folder_ / kOwnerFile).c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  const bool written = file >= 0 && write(file, record.data(), record.size()) == std::ssize(record);
  if (file >= 0) close(file);
  return written;
}

bool FolderLock::is_held() const {
  const std::string record = first_line_of(folder_ / kOwnerFile);
  return record.empty() || record.starts_with(identity_);
}

void FolderLock::require_held() const {
  if (!is_held())
    throw std::runtime_error(fmt::format(
        "another job has taken over {} while this one was silent, and goes on from its checkpoint", folder_.string()));
}

bool FolderLock::in_use(const std::filesystem::path& folder) {
  if (const std::string record = first_line_of(folder / kOwnerFile); !kernel_decides(record))
    return !is_vacant(record) && !is_vacant(next_record(folder / kOwnerFile, 4 * beat_period().count()).value_or(""));
  const int file = open((folder / kLockFile).c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  struct flock request = whole_file_lock();
  const bool held = fcntl(file, F_OFD_GETLK, &request) == 0 && request.l_type != F_UNLCK;
  close(file);
  return held;
}

}  // namespace cbs
