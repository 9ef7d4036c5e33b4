// A checkpoint folder holds checkpoint.json, the generation before it, and a lock. At every moment at least one of the
// two generations is whole.
#pragma once

#include <filesystem>
#include <optional>

#include "jobs/folder_lock.hpp"
#include "search/ledger.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

inline constexpr u64 kCheckpointVersion = 1;

struct Checkpoint {
  Settings settings;
  Progress progress;
  /// So that `resume` needs no other argument: the table's absolute path, if any, and the seconds between checkpoints.
  std::string output;
  double interval = 60;
};

std::string format_checkpoint(const Checkpoint& checkpoint);

class CheckpointFolder {
 public:
  explicit CheckpointFolder(std::filesystem::path path) : path_(std::move(path)) {}

  /// The newest whole generation; none if there never was one. Refuses if all are damaged or one is of a newer format.
  std::optional<Checkpoint> load(const Warn& warn);
  /// The same, where there must be one.
  Checkpoint load_existing(const Warn& warn);

  /// Makes the folder, and refuses if another job has it.
  void lock(const Warn& warn) { lock_.emplace(path_, warn); }
  bool in_use() const { return FolderLock::in_use(path_); }
  /// Refuses a path that is one of the folder's own files.
  void refuse_as_output(const std::string& path) const;

  void save(const Checkpoint& checkpoint);

 private:
  std::filesystem::path path_;
  std::optional<FolderLock> lock_;
  bool current_is_whole_ = false;  // if not, it must not replace the previous generation
};

}  // namespace cbs
