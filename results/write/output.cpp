#include "results/write/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "support/input_error.hpp"

namespace cbs {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

bool is_special_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored) || path == "/dev/stdout" || path == "/dev/stderr";
}

}  // namespace

Output::Output(const std::string& path, const std::string& temporary_name) {
  if (path.empty() || path == "-") return;
  std::error_code error;
  target_ = path;
  if (std::filesystem::is_directory(target_, error) || !target_.has_filename()) {
    refuse("cannot write {}: it is a folder; name a file", path);
  }
  if (!is_special_file(path)) {
    // Through a link, it is the file behind it that is replaced.
    if (const auto real = std::filesystem::canonical(target_, error); !error) target_ = real;
    temporary_ =
        target_.parent_path() / (temporary_name.empty() ? fmt::format(".cbsearch-{}.tmp", getpid()) : temporary_name);
  }
  struct stat old {};
  const bool exists = stat(target_.c_str(), &old) == 0;
  const bool allowed = exists ? access(target_.c_str(), W_OK) == 0 : errno == ENOENT;
  file_ = allowed ? std::fopen(temporary_.empty() ? path.c_str() : temporary_.c_str(), temporary_.empty() ? "ab" : "wb")
                  : nullptr;
  if (file_ == nullptr)
    refuse("cannot write {}: {}; choose a path in a writable folder that exists", path, last_error());
  if (exists && !temporary_.empty()) fchmod(fileno(file_), old.st_mode & 0777);
}

Output::~Output() {
  if (file_ != nullptr && file_ != stdout) std::fclose(file_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Output::fail() const {
  throw std::runtime_error(
      fmt::format("cannot write {}: {}", target_.empty() ? "standard output" : target_.string(), last_error()));
}

void Output::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void Output::commit(const std::function<void()>& before_rename) {
  if (std::fflush(file_) != 0) fail();
  if (temporary_.empty()) return;
  if (fsync(fileno(file_)) != 0 || std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (before_rename) before_rename();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  // The rename lasts through a power cut only once the folder is synced. Not every file system can do that.
  const int folder = open(target_.has_parent_path() ? target_.parent_path().c_str() : ".", O_RDONLY | O_DIRECTORY);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

void require_writable(const std::string& path) {
  // OpenCoordinate a pipe would end its reader's input.
  if (!is_special_file(path)) const Output probe(path);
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
