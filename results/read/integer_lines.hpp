// The lines of a parameter file, read one after another as whole numbers.
#pragma once

#include "results/read/document.hpp"
#include "support/text/text.hpp"

namespace cbs {

inline std::vector<std::string_view> words_of(const Line& line) {
  return split(line.text.substr(0, line.text.find('#')), " \t\r,;\"{}");
}

class IntegerLines {
 public:
  IntegerLines(const Document& document, size_t skipped) : document_(document), next_(skipped) {}

  size_t remaining() const { return document_.lines().size() - next_; }

  /// How many of the lines from here hold one word each.
  size_t singles_ahead() const {
    size_t count = 0;
    while (count < remaining() && words_of(document_.lines()[next_ + count]).size() == 1) ++count;
    return count;
  }
  /// The first number of a later line, or 0.
  u64 peek(size_t ahead) const {
    const auto later =
        ahead < remaining() ? words_of(document_.lines()[next_ + ahead]) : std::vector<std::string_view>();
    return later.empty() ? 0 : to_integer(later.front()).value_or(0);
  }

  template <class... Args>
  [[noreturn]] void refuse_here(fmt::format_string<Args...> message, Args&&... args) const {
    document_.refuse_at(next_ == 0 ? 1 : document_.lines()[next_ - 1].number, message, std::forward<Args>(args)...);
  }

  std::vector<u64> row(std::string_view what) { return numbers_in(words(what), what); }

  /// As pandas writes rows of unequal lengths: with `.0` after whole numbers, and NaN for those that are lacking.
  std::vector<u64> padded_row(std::string_view what) {
    std::vector<std::string_view> own = words(what);
    while (!own.empty() && (same_name(own.back(), "nan") || same_name(own.back(), "na"))) own.pop_back();
    for (std::string_view& word : own) word.remove_suffix(word.ends_with(".0") ? 2 : 0);
    return numbers_in(own, what);
  }

  void skip(size_t count) { next_ += count; }

  std::vector<std::string_view> words(std::string_view what) {
    if (remaining() == 0) refuse_here("the file ends before {}; restore the rest", what);
    return words_of(document_.lines()[next_++]);
  }

  u64 single(std::string_view what, u64 least, u64 most) {
    const std::vector<u64> numbers = row(what);
    if (numbers.size() != 1 || numbers[0] < least || numbers[0] > most)
      refuse_here("{} should be one number from {} to {}", what, least, most);
    return numbers[0];
  }

  void require_rows(size_t count) const {
    if (remaining() != count)
      refuse_here("the header promises {} dimensions, but {} rows follow; mend one or the other", count, remaining());
  }

 private:
  std::vector<u64> numbers_in(const std::vector<std::string_view>& own, std::string_view what) const {
    std::vector<u64> numbers;
    for (const std::string_view word : own) {
      const auto number = to_integer(word);
      if (!number) refuse_here("{} should be a whole number below 2^64, in {}", quote(word), what);
      numbers.push_back(*number);
    }
    return numbers;
  }

  const Document& document_;
  size_t next_;
};

}  // namespace cbs
