#include "results/read/document.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

using namespace std::string_view_literals;

/// The text, its lines and its numbers are held at once.
constexpr double kMemoryPerByte = 4;

template <class Unit>
std::string from_wide(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= static_cast<Unit>(u32{static_cast<u8>(bytes[i])} << 8 * place);
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

std::string decode(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    bytes = from_wide<char32_t>(bytes, bytes[0] == 0);
  } else if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
    bytes = from_wide<char16_t>(bytes, false);
  } else if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) {
    bytes = from_wide<char16_t>(bytes, true);
  }
  // A byte-order mark, a no-break space and the end-of-file mark of DOS all become blanks.
  for (const std::string_view mark : {"\xEF\xBB\xBF"sv, "\xC2\xA0"sv, "\x1A"sv}) {
    for (size_t at = bytes.find(mark); at != std::string::npos; at = bytes.find(mark, at)) {
      bytes.replace(at, mark.size(), mark.size(), ' ');
    }
  }
  return bytes;
}

/// Blanks the comments of C and Java, but not what only looks like one in a # comment, in quotes or in an address.
/// Our own notes become # comments.
void blank_c_comments(std::string& text) {
  for (size_t at = text.find('/'); at != std::string::npos && at + 1 < text.size(); at = text.find('/', at + 1)) {
    if (text[at + 1] != '/' && text[at + 1] != '*') continue;
    const size_t line = text.find_last_of("\r\n", at) + 1;
    const std::string_view before = std::string_view(text).substr(line, at - line);
    if (before.find_first_of("#\"") != std::string_view::npos || before.ends_with(':')) {
      at = std::min(text.find_first_of("\r\n", at), text.size()) - 1;
      continue;
    }
    if (std::string_view(text).substr(at).starts_with("// base; cbsearch-")) {
      text.replace(at, 2, " #");
      continue;
    }
    const size_t close = text[at + 1] == '/' ? text.find_first_of("\r\n", at) : text.find("*/", at + 2);
    const size_t end = close == std::string::npos ? text.size() : close + (text[at + 1] == '*' ? 2 : 0);
    for (; at < end; ++at) text[at] = text[at] == '\n' || text[at] == '\r' ? text[at] : ' ';
    --at;
  }
}

}  // namespace

bool begins_comment(std::string_view text) {
  if (!text.starts_with('#')) return false;
  const std::string_view word = text.substr(0, text.find_first_of(" \t\r,;\""));
  const bool shouted = word.size() > 3 && word.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") == word.size() - 1;
  return word != "#N/A" && word != "#NV" && !(shouted && (word.ends_with('!') || word.ends_with('?')));
}

std::optional<std::string> without_brackets(std::string_view text) {
  text = trim(text);
  // A declaration, as in `static const uint32_t matrices[3][32] = {...};`
  if (const size_t equals = text.find('=');
      equals < text.find_first_of("#\"\n,") && trim(text.substr(equals + 1)).find_first_of("[({") == 0) {
    text = trim(text.substr(equals + 1));
    if (text.ends_with(';')) text.remove_suffix(1);
  }
  for (const std::string_view call : {"np.array(", "numpy.array(", "array("}) {
    if (text.starts_with(call) && text.ends_with(')'))
      text = trim(text.substr(call.size(), text.rfind(']') + 1 - call.size()));
  }
  if (text.starts_with("c(")) text.remove_prefix(1);
  if (text.find_first_of("[({") != 0 || text.find_last_of("])}") + 1 != text.size()) return std::nullopt;
  const std::string_view inside = text.substr(1, text.size() - 2);
  const bool nested = inside.find_first_of("[({;") != std::string_view::npos;
  std::string lines;
  for (const std::string_view row : split(inside, nested ? "])};" : ", \t\r\n"))
    lines += join(split(row, "[({, \t\r\n"), "\t") + "\n";
  return lines;
}

std::string read_bytes(const std::string& path) {
  const bool piped = path == "-";
  const auto closer = [piped](std::FILE* opened) { return piped ? 0 : std::fclose(opened); };
  const std::unique_ptr<std::FILE, decltype(closer)> file(piped ? stdin : std::fopen(path.c_str(), "rb"), closer);
  const auto fail = [&] { refuse("cannot read {}: {}; check the path", path, std::generic_category().message(errno)); };
  if (!file) fail();
  std::string bytes;
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
    require_memory(kMemoryPerByte * static_cast<double>(size), "use a smaller file");
    bytes.reserve(size);
  }
  std::array<char, 65536> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    require_memory(kMemoryPerByte * static_cast<double>(bytes.size()), "use a smaller file");
  }
  if (std::ferror(file.get()) != 0) fail();
  return bytes;
}

Document::Document(std::string name, std::string bytes) : name_(std::move(name)), text_(decode(std::move(bytes))) {
  if (text_.find('\0') != std::string::npos || text_.starts_with("PK\x03\x04")) {
    refuse("{} is neither text, .npy nor .npz; unpack it, or save it as CSV", name_);
  }
  blank_c_comments(text_);
  const char line_end = text_.find('\n') == std::string::npos ? '\r' : '\n';
  size_t number = 0;
  for (size_t begin = 0; begin < text_.size();) {
    const size_t end = std::min(text_.find(line_end, begin), text_.size());
    const std::string_view line = text().substr(begin, end - begin);
    begin = end + 1;
    ++number;
    const size_t first = line.find_first_not_of(" \t\r,;\"");
    if (first == std::string_view::npos || line.starts_with("```")) continue;
    if (!begins_comment(line.substr(first))) {
      lines_.push_back({number, line});
      continue;
    }
    std::string comment(line.substr(first + 1, line.find_last_not_of(" \t\r,;\"") - first));
    std::erase(comment, '"');
    comments_.emplace_back(trim(comment));
    if (comments_.back().empty()) breaks_.push_back(number);
  }
}

Settings Document::header() const {
  constexpr size_t kMostKeys = 1000;
  Settings settings;
  for (const std::string_view comment : comments_) {
    const size_t colon = comment.find(':');
    if (colon == std::string_view::npos || settings.entries().size() == kMostKeys) continue;
    settings.set(lowercase(trim(comment.substr(0, colon))), join(split(comment.substr(colon + 1), " \t;,"), " "));
  }
  return settings;
}

}  // namespace cbs
