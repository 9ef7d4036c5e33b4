#include "results/read/spreadsheet.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "support/text.hpp"

namespace cbs {
namespace {

using Fields = std::vector<std::string_view>;

/// `0,25`, which cannot be two coordinates.
bool is_decimal_comma(std::string_view field) {
  return field.starts_with("0,") && field.size() > 2 && to_integer(field.substr(2, field.find_first_of("eE") - 2)) > 1U;
}

/// Judged by the last line, since titles come first. A space stands for any run of blanks.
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
  if (std::ranges::count(field, ',') != 1) return std::nullopt;
  std::string pointed(field);
  std::ranges::replace(pointed, ',', '.');
  return to_real(pointed);
}

/// pandas names its columns 0, 1, 2, ...
bool counts_from_zero(std::span<const std::string_view> fields) {
  for (size_t i = 0; i < fields.size(); ++i) {
    if (fields[i] != std::to_string(i)) return false;
  }
  return !fields.empty();
}

/// A damaged first row must be reported, not skipped as a title. So a line is data if it looks at all like the rest.
bool is_data_row(const Fields& fields, size_t width) {
  const auto numeric = [](std::string_view field) { return field_number(field).has_value(); };
  if (fields.empty() || (fields.front().empty() && counts_from_zero(std::span(fields).subspan(1)))) return false;
  if (std::ranges::all_of(fields, numeric)) return true;
  if (fields.size() != width) return false;
  constexpr auto kMissing = std::to_array<std::string_view>({"na", "n/a", "null", "none", "-"});
  if (fields[0].starts_with('#') || std::ranges::count(kMissing, lowercase(fields[0])) > 0) return true;
  if (width == 1) return fields[0].find_first_of("0123456789.") == 0 && fields[0].find(' ') == std::string_view::npos;
  return 2 * static_cast<size_t>(std::ranges::count_if(fields, numeric)) >= width &&
         (numeric(fields.front()) || std::ranges::any_of(fields, [](auto field) { return field.starts_with('0'); }));
}

bool names_factors(std::string_view name) { return std::ranges::count(kFactorNames, lowercase(name)) > 0; }

/// Beside a column of factors, a user may keep columns of their own. Text there is read as 0.
bool is_remark(std::string_view name) {
  return !names_factors(name) && std::ranges::count(kBaseNames, name) == 0 && name != "dimension" && name != "value" &&
         !name.starts_with("diagonal_") && !name.starts_with("m_");
}

/// Columns named x1, x2, ... are put in that order.
void sort_coordinates(Spreadsheet& sheet) {
  const auto number_of = [](std::string_view name) {
    return name.starts_with('x') ? to_integer(name.substr(1)).value_or(0) : 0;
  };
  std::vector<bool> seen(sheet.names.size());
  for (const std::string& name : sheet.names) {
    const u64 place = number_of(name) - 1;
    if (place >= seen.size() || seen[place]) return;
    seen[place] = true;
  }
  for (size_t c = 0; c < sheet.names.size(); ++c) {
    for (u64 place; (place = number_of(sheet.names[c]) - 1) != c;) {
      std::swap(sheet.names[c], sheet.names[place]);
      std::swap(sheet.columns[c], sheet.columns[place]);
    }
  }
}

bool numbers_rows(const std::vector<double>& column) {
  for (size_t i = 0; i < column.size(); ++i) {
    if (column[i] != column.front() + static_cast<double>(i)) return false;
  }
  return column.size() > 2 && (column.front() == 0 || column.front() == 1);
}

struct Layout {
  char delimiter;
  size_t first_row = 0;
  size_t width = 0;
  std::vector<std::string> names;
  bool row_names = false;
};

Layout find_layout(const Document& document, const Warn& warn) {
  const std::vector<Line>& lines = document.lines();
  Layout layout{find_delimiter(lines.back().text), 0, 0, {}, false};
  Fields fields;
  split_fields(lines.back().text, layout.delimiter, fields);
  const size_t last_width = fields.size();
  Fields header;
  for (;; ++layout.first_row, header = fields) {
    if (layout.first_row == lines.size()) {
      document.refuse_at(lines.back().number,
                         "no row of numbers was found; the file should hold points, factors or a table");
    }
    split_fields(lines[layout.first_row].text, layout.delimiter, fields);
    // After a header that is surely one, no line is skipped.
    if (std::ranges::any_of(header, [](auto name) { return names_factors(name) || name == "x1"; }) &&
        header.size() >= last_width && !std::ranges::any_of(fields, names_factors))
      break;
    const bool is_last = layout.first_row + 1 == lines.size();
    if (header.empty() && !is_last && counts_from_zero(fields) && fields.size() > 1 &&
        lines.back().text.find('.') != std::string_view::npos) {
      if (fields.size() == 2)
        warn(document.name() +
             ": the first line, 0 and 1, is taken as column names; write 0.0 and 1.0 if it is a point");
    } else if (is_data_row(fields, last_width)) {
      break;
    }
  }
  layout.width = fields.size();
  // R's write.table has no name for its column of row names, which it quotes.
  const bool quoted_first = trim(lines[layout.first_row].text).starts_with('"');
  if (header.size() + 1 == layout.width && quoted_first && !trim(lines[layout.first_row].text).ends_with('"')) {
    header.insert(header.begin(), "");
  }
  if (std::ranges::any_of(header, names_factors)) layout.width = std::max(layout.width, header.size());
  if (header.size() != layout.width) return layout;
  for (const std::string_view name : header) layout.names.push_back(lowercase(name));
  layout.row_names = layout.width > 1 && (layout.names[0].empty() || layout.names[0] == "unnamed: 0");
  if (layout.row_names) layout.names.erase(layout.names.begin());
  return layout;
}

}  // namespace

const std::vector<double>* Spreadsheet::named_any(std::span<const std::string_view> wanted) const {
  const auto found = std::find_first_of(names.begin(), names.end(), wanted.begin(), wanted.end());
  return found == names.end() ? nullptr : &columns[static_cast<size_t>(found - names.begin())];
}

Spreadsheet read_spreadsheet(const Document& document, const Warn& warn) {
  if (document.lines().empty())
    refuse("{} holds no numbers; it should hold points, factors or a table", document.name());
  const Layout layout = find_layout(document, warn);
  const size_t skipped = layout.row_names ? 1 : 0;
  Spreadsheet sheet{layout.names, std::vector<std::vector<double>>(layout.width - skipped), {}};
  const bool has_factors = sheet.named_any(kFactorNames) != nullptr;
  Fields fields;
  for (const Line& line : std::span(document.lines()).subspan(layout.first_row)) {
    split_fields(line.text, layout.delimiter, fields);
    if (has_factors && fields.size() < layout.width) fields.resize(layout.width);
    if (fields.size() != layout.width) {
      document.refuse_at(line.number, "this row has {} values, and the first has {}; make the rows equally long",
                         fields.size(), layout.width);
    }
    for (size_t c = skipped; c < fields.size(); ++c) {
      auto number = field_number(fields[c]);
      if ((!number || !std::isfinite(*number)) && has_factors && is_remark(sheet.names[c - skipped])) number = 0;
      if (!number || !std::isfinite(*number)) {
        document.refuse_at(line.number, "column {} is {}, which is not a finite number; mend or remove the row", c + 1,
                           fields[c].empty() ? "empty" : quote(fields[c]));
      }
      sheet.columns[c - skipped].push_back(*number);
    }
    sheet.lines.push_back(line.number);
  }
  // The first column of a lattice or a Hammersley set stays below 1, so it is never taken for row numbers.
  const bool kept_by_name =
      !sheet.names.empty() && (sheet.names.front() == "dimension" || names_factors(sheet.names.front()));
  if (sheet.columns.size() > 1 && !kept_by_name && numbers_rows(sheet.columns.front())) {
    sheet.columns.erase(sheet.columns.begin());
    if (!sheet.names.empty()) sheet.names.erase(sheet.names.begin());
  }
  sort_coordinates(sheet);
  return sheet;
}

}  // namespace cbs
