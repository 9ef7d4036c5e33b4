#include "results/write/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

namespace fs = std::filesystem;

/// The temporary files that are open, for a signal handler to remove.
std::array<std::atomic<const char*>, 8> open_temporaries;

void replace_temporary(const char* old_name, const char* new_name) {
  for (auto& slot : open_temporaries) {
    if (const char* expected = old_name; slot.compare_exchange_strong(expected, new_name)) return;
  }
}

std::string last_error() { return std::generic_category().message(errno); }

/// Whether it names a file that some process has open, as /dev/fd/3 does.
bool is_descriptor(const fs::path& path) {
  std::error_code ignored;
  const fs::path folder = fs::canonical(path.has_parent_path() ? path.parent_path() : ".", ignored);
  return folder.string().starts_with("/proc/") && folder.filename() == "fd";
}

/// Through links, it is the file behind them that is written, whether it exists yet or not.
fs::path behind_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && !is_descriptor(path) && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

/// One of our own descriptors is shared, so that its position moves on for whoever writes next.
int open_stream(const fs::path& path) {
  std::error_code ignored;
  const auto number = to_integer(path.filename().string());
  if (!number || !fs::equivalent(path.parent_path(), "/proc/self/fd", ignored))
    return open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  return fcntl(static_cast<int>(*number), F_DUPFD_CLOEXEC, 0);
}

}  // namespace

bool names_plain_file(const std::string& path) {
  std::error_code ignored;
  return !path.empty() && path != "-" && !fs::is_other(path, ignored) && !is_descriptor(behind_links(path));
}

std::string extension_of(const std::string& path) { return lowercase(fs::path(path).extension().string()); }

void remove_temporary_files() {
  for (const auto& slot : open_temporaries) {
    if (const char* name = slot.load()) unlink(name);
  }
}

Output::Output(const std::string& path, const std::string& temporary_name) {
  if (path.empty() || path == "-") return;
  std::error_code error;
  target_ = behind_links(path);
  if (fs::is_directory(target_, error) || !target_.has_filename())
    refuse("cannot write {}: it is a folder; name a file", path);
  const int descriptor = names_plain_file(path) ? open_temporary(temporary_name) : open_stream(target_);
  file_ = descriptor < 0 ? nullptr : fdopen(descriptor, "wb");
  if (file_ != nullptr) return;
  const std::string cause = last_error();
  if (descriptor >= 0) close(descriptor);
  discard_temporary();
  refuse("cannot write {}: {}; choose a path in a writable folder that exists", path, cause);
}

int Output::open_temporary(const std::string& name) {
  struct stat old {};
  const bool exists = stat(target_.c_str(), &old) == 0;
  if (exists ? access(target_.c_str(), W_OK) != 0 : errno != ENOENT) return -1;
  // Process ids repeat between nodes and containers that share a folder, so the name is random, and taken exclusively.
  std::random_device entropy;
  const fs::path path =
      target_.parent_path() / (name.empty() ? fmt::format(".cbsearch-{:08x}{:08x}.tmp", entropy(), entropy()) : name);
  if (!name.empty()) unlink(path.c_str());
  temporary_ = path;
  replace_temporary(nullptr, temporary_.c_str());
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) forget_temporary();
  if (descriptor >= 0 && exists) fchmod(descriptor, old.st_mode & 0777);
  return descriptor;
}

void Output::forget_temporary() {
  replace_temporary(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void Output::discard_temporary() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
  forget_temporary();
}

Output::~Output() {
  if (file_ != nullptr && file_ != stdout) std::fclose(file_);
  discard_temporary();
}

void Output::fail() const {
  throw std::runtime_error(
      fmt::format("cannot write {}: {}", target_.empty() ? "standard output" : target_.string(), last_error()));
}

void Output::write(std::string_view bytes) {
  if (text_ != nullptr) {
    text_->append(bytes);
  } else if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) {
    fail();
  }
}

void Output::commit(const std::function<void()>& before_rename) {
  if (std::fflush(file_) != 0) fail();
  if (temporary_.empty()) return;
  if (fsync(fileno(file_)) != 0 || std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (before_rename) before_rename();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  forget_temporary();
  // The rename lasts through a power cut only once the folder is synced. Not every file system can do that.
  const int folder = open(target_.has_parent_path() ? target_.parent_path().c_str() : ".", O_RDONLY | O_DIRECTORY);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

void require_writable(const std::string& path) {
  // OpenCoordinate a pipe would end its reader's input.
  if (names_plain_file(path)) const Output probe(path);
}

void write_whole(const std::string& path, std::string_view bytes) {
  Output output(path);
  output.write(bytes);
  output.commit();
}

std::string csv_text(std::string_view text) {
  std::string field(text);
  if (text.find_first_of("=+-@\t\r") == 0) field.insert(0, "'");
  if (field.find_first_of(",;\"\r\n") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace cbs
