#include "jobs/checkpoint.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <cerrno>

#include "jobs/job_json.hpp"
#include "results/read/document.hpp"
#include "results/write/output.hpp"

namespace cbs {
namespace {

constexpr std::string_view kCheckpointFormat = "cbsearch-checkpoint";
constexpr const char* kCurrent = "checkpoint.json";
constexpr const char* kPrevious = "checkpoint.previous.json";
constexpr const char* kLockFile = "lock";

/// Over the state as compact JSON with sorted keys, so that reformatting the file does no harm.
std::string checksum(const Json& state) {
  const std::string text = json_text(state);
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", crc.checksum());
}

/// Throws an InputError for a newer format, and anything else for damage.
Checkpoint parse_checkpoint(const std::string& path) {
  const Json json = Json::parse(read_bytes(path), nullptr, false);
  if (!json.is_object() || json.value("format", "") != kCheckpointFormat)
    throw std::runtime_error("it is cut short or garbled");
  const double version = json.at("version");
  if (version > kCheckpointVersion) {
    refuse("{} has format version {}, newer than this release's {}; resume it with a newer cbsearch", path, version,
           kCheckpointVersion);
  }
  const Json& state = json.at("state");
  if (version != kCheckpointVersion || json.at("crc32") != checksum(state))
    throw std::runtime_error("its checksum is wrong");
  return {settings_from(state.at("settings")), state.at("progress").get<Progress>(), state.at("output"),
          state.at("interval")};
}

/// A lock on the open file, which unlike a process's lock survives other closes; NFS and GPFS honour it.
struct flock whole_file_lock() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_whence = SEEK_SET;
  return lock;
}

}  // namespace

std::string format_checkpoint(const Checkpoint& checkpoint) {
  const Json state{{"settings", checkpoint.settings.entries()},
                   {"progress", checkpoint.progress},
                   {"output", checkpoint.output},
                   {"interval", checkpoint.interval}};
  return json_text({{"format", kCheckpointFormat},
                    {"version", kCheckpointVersion},
                    {"crc32", checksum(state)},
                    {"state", state}}) +
         "\n";
}

CheckpointFolder::~CheckpointFolder() {
  if (lock_ >= 0) close(lock_);
}

std::optional<Checkpoint> CheckpointFolder::load(const Warn& warn) {
  std::string damage;
  for (const char* name : {kCurrent, kPrevious}) {
    const std::string path = path_ / name;
    std::error_code error;
    if (!std::filesystem::exists(path, error)) continue;
    try {
      Checkpoint checkpoint = parse_checkpoint(path);
      if (!damage.empty()) warn(damage + "; falling back to the previous checkpoint");
      current_is_whole_ = name == kCurrent;
      return checkpoint;
    } catch (const InputError&) {
      if (std::filesystem::exists(path, error)) throw;  // or else a running job has just renamed it
    } catch (const std::exception& fault) {
      damage += fmt::format("{}{} is corrupt ({})", damage.empty() ? "" : ", and ", path, fault.what());
    }
  }
  if (!damage.empty()) refuse("{}; nothing was changed: restore a copy, or start again in another folder", damage);
  return std::nullopt;
}

Checkpoint CheckpointFolder::load_existing(const Warn& warn) {
  std::optional<Checkpoint> checkpoint = load(warn);
  if (!checkpoint)
    refuse("{} holds no checkpoint; name the folder that search was given with --checkpoint", path_.string());
  return std::move(*checkpoint);
}

void CheckpointFolder::lock(const Warn& warn) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (!error) lock_ = open((path_ / kLockFile).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) {
    refuse("cannot keep checkpoints in {}: {}; choose a writable folder", path_.string(),
           error ? error.message() : std::generic_category().message(errno));
  }
  struct flock request = whole_file_lock();
  if (fcntl(lock_, F_OFD_SETLK, &request) == 0) return;
  if (errno == EAGAIN || errno == EACCES)
    refuse("another job is using {}; wait for it, or choose another folder", path_.string());
  warn(path_.string() + " is on a file system without locks; make sure that only one job uses it");
}

bool CheckpointFolder::in_use() const {
  const int file = open((path_ / kLockFile).c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  struct flock request = whole_file_lock();
  const bool held = fcntl(file, F_OFD_GETLK, &request) == 0 && request.l_type != F_UNLCK;
  close(file);
  return held;
}

void CheckpointFolder::refuse_as_output(const std::string& path) const {
  std::error_code ignored;
  const auto real = [&](const std::filesystem::path& own) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(own, ignored), ignored);
  };
  for (const char* name : {kCurrent, kPrevious, kLockFile}) {
    if (!path.empty() && real(path) == real(path_ / name))
      refuse("-o {} would replace a file of the checkpoint; choose another name", path);
  }
}

void CheckpointFolder::save(const Checkpoint& checkpoint) {
  try {
    Output output(path_ / kCurrent, "checkpoint.tmp");
    output.write(format_checkpoint(checkpoint));
    output.commit([&] {
      if (current_is_whole_) std::filesystem::rename(path_ / kCurrent, path_ / kPrevious);
    });
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("{}; any earlier checkpoint is whole, so make room and resume", error.what()));
  }
  current_is_whole_ = true;
}

}  // namespace cbs
