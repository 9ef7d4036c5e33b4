#include "results/read/fields.hpp"

#include <algorithm>

#include "results/read/document.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// `0,25`, which cannot be two coordinates.
bool is_decimal_comma(std::string_view field) {
  return field.starts_with("0,") && field.size() > 2 && to_integer(field.substr(2, field.find_first_of("eE") - 2)) > 1U;
}

}  // namespace

char find_delimiter(std::string_view line) {
  line = trim(line);
  if (line.find(';') != std::string_view::npos) return ';';
  if (line.find('\t') != std::string_view::npos) {
    return std::ranges::any_of(split(line, "\t"), [](auto field) { return split(field, " ").size() > 1; }) ? ' ' : '\t';
  }
  if (line.find('|') != std::string_view::npos) return '|';
  const Fields words = split(line, " \"");
  const bool decimal_commas = std::ranges::any_of(words, is_decimal_comma) && line.find('.') == std::string_view::npos;
  return line.find(',') != std::string_view::npos && !decimal_commas ? ',' : ' ';
}

void split_fields(std::string_view line, char delimiter, Fields& fields) {
  fields.clear();
  const auto ends_field = [&](char c) { return c == delimiter || (delimiter == ' ' && c == '\t'); };
  const auto is_comment = [&](size_t at) { return line[at] == '#' && begins_comment(line.substr(at)); };
  for (size_t begin = 0; begin <= line.size();) {
    size_t end = begin;
    for (bool quoted = false; end < line.size() && (quoted || !(ends_field(line[end]) || is_comment(end))); ++end) {
      quoted = quoted != (line[end] == '"');
    }
    std::string_view field = trim(line.substr(begin, end - begin));
    const bool blank = field.empty();
    if (field.size() > 1 && field.front() == '"' && field.back() == '"')
      field = trim(field.substr(1, field.size() - 2));
    if (!blank || delimiter != ' ') fields.push_back(field);
    if (end < line.size() && line[end] == '#') break;
    begin = end + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

std::optional<double> field_number(std::string_view field) {
  if (const auto number = to_real(field)) return number;
  if (const size_t slash = field.find('/'); slash != std::string_view::npos) {
    const auto above = to_integer(field.substr(0, slash));
    const auto below = to_integer(field.substr(slash + 1));
    if (!above || below.value_or(0) == 0) return std::nullopt;
    return static_cast<double>(*above) / static_cast<double>(below.value_or(1));
  }
  std::string usual = lowercase(field);
  std::ranges::replace(usual, ',', '.');
  std::ranges::replace(usual, 'd', 'e');
  return to_real(usual);
}

bool is_lost_value(std::string_view field) {
  constexpr auto kMissing = std::to_array<std::string_view>({"na", "n/a", "null", "none", "-"});
  return field.starts_with('#') || std::ranges::count(kMissing, lowercase(field)) > 0;
}

}  // namespace cbs
