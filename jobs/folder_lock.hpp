// Keeps two live jobs out of one checkpoint folder, and lets a job in after a dead one.
//
// The kernel's lock decides between jobs of one node. Between nodes it cannot be trusted: on NFSv3 it can outlive its
// node, and some Lustre mounts have none, or one for each node. So the holder also rewrites the file `owner` every
// second, and a job that finds another node's record there watches whether it still changes.
#pragma once

#include <filesystem>
#include <thread>

#include "support/text/input_error.hpp"

namespace cbs {

class FolderLock {
 public:
  static constexpr const char* kLockFile = "lock";
  static constexpr const char* kOwnerFile = "owner";

  /// Makes the folder, and refuses if another job has it.
  FolderLock(std::filesystem::path folder, const Warn& warn);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// Throws if this job was silent for so long that another has taken over.
  void require_held() const;

  static bool in_use(const std::filesystem::path& folder);

 private:
  void wait_for_turn(const Warn& warn) const;
  bool is_held() const;
  bool beat();
  bool write_record(const std::string& line) const;

  std::filesystem::path folder_;
  std::string identity_;
  unsigned beats_ = 0;
  int file_ = -1;
  /// The kernel's lock belongs to a job that has died.
  bool outlived_ = false;
  std::jthread heart_;
};

}  // namespace cbs
