// Writing files so that they appear whole or not at all.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace cbs {

/// Standard output, or a file that appears whole or not at all: it is written beside its target, synced and renamed.
/// A path that cannot be written is an InputError at construction; a later failure is a std::runtime_error.
class Output {
 public:
  /// Empty or "-" is standard output. A temporary name of the caller's own is reused after a crash rather than left.
  explicit Output(const std::string& path, const std::string& temporary_name = "");
  /// Appends to a string.
  explicit Output(std::string* text) : text_(text) {}
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view bytes);
  /// `before_rename` runs once the new content is safe on disk.
  void commit(const std::function<void()>& before_rename = {});

 private:
  [[noreturn]] void fail() const;
  int open_temporary(const std::string& name);
  void forget_temporary();
  void discard_temporary();

  std::filesystem::path target_;
  std::filesystem::path temporary_;  // empty for a stream or a device, which cannot be replaced
  std::FILE* file_ = stdout;
  std::string* text_ = nullptr;
};

/// False for standard output, a device, a pipe and an open descriptor.
bool names_plain_file(const std::string& path);

/// Those of every unfinished Output. A signal handler may call it.
void remove_temporary_files();

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

/// Finds a bad path before the work, and leaves nothing behind.
void require_writable(const std::string& path);

void write_whole(const std::string& path, std::string_view bytes);

/// A user's text as one CSV field, which a spreadsheet will not take for a formula.
std::string csv_text(std::string_view text);

}  // namespace cbs
