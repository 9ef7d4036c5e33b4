#include "jobs/checkpoint.hpp"

#include <boost/crc.hpp>

#include "jobs/job_json.hpp"
#include "results/read/document.hpp"
#include "results/write/output.hpp"

namespace cbs {
namespace {

constexpr std::string_view kCheckpointFormat = "cbsearch-checkpoint";
constexpr const char* kCurrent = "checkpoint.json";
constexpr const char* kPrevious = "checkpoint.previous.json";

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

void CheckpointFolder::refuse_as_output(const std::string& path) const {
  std::error_code ignored;
  const auto real = [&](const std::filesystem::path& own) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(own, ignored), ignored);
  };
  for (const char* name : {kCurrent, kPrevious, FolderLock::kLockFile, FolderLock::kOwnerFile}) {
    if (!path.empty() && real(path) == real(path_ / name))
      refuse("-o {} would replace a file of the checkpoint; choose another name", path);
  }
}

void CheckpointFolder::save(const Checkpoint& checkpoint) {
  if (lock_) lock_->require_held();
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
