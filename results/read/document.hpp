// Text as people save it. All decoding happens here, so that every reader takes the same forms.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/text/input_error.hpp"
#include "support/text/settings.hpp"

namespace cbs {

/// "-" is standard input.
std::string read_bytes(const std::string& path);

/// A # begins a comment, unless it begins a spreadsheet's error such as #N/A or #DIV/0!, which stands for a lost value.
bool begins_comment(std::string_view text);

/// A list as Python, NumPy, R, Julia or C print it, as one number or inner list per line; nothing for other text.
std::optional<std::string> without_brackets(std::string_view text);

struct Line {
  size_t number = 0;
  std::string_view text;
};

class Document {
 public:
  /// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and any line ends. Other code pages pass, since
  /// only titles and comments leave ASCII.
  Document(std::string name, std::string bytes);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  /// Those that are neither comments nor blank.
  const std::vector<Line>& lines() const { return lines_; }
  /// Without the #, and without the quotes and padding that a spreadsheet adds.
  const std::vector<std::string>& comments() const { return comments_; }
  /// The lines that hold only a #, by which UTK parts point sets.
  const std::vector<size_t>& breaks() const { return breaks_; }
  /// The comments of the form `key: value`.
  Settings header() const;

  template <class... Args>
  [[noreturn]] void refuse_at(size_t line, fmt::format_string<Args...> message, Args&&... args) const {
    refuse("{}, line {}: {}", name_, line, fmt::format(message, std::forward<Args>(args)...));
  }

 private:
  std::string name_;
  std::string text_;
  std::vector<Line> lines_;
  std::vector<std::string> comments_;
  std::vector<size_t> breaks_;
};

}  // namespace cbs
