#include "results/read/spreadsheet.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "results/read/fields.hpp"
#include "results/read/layout.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

bool names_factors(std::string_view name) { return std::ranges::count(kFactorNames, lowercase(name)) > 0; }

/// Beside a column of factors, a user may keep columns of their own. Text there is read as 0.
bool is_remark(std::string_view name) {
  return !names_factors(name) && std::ranges::count(kBaseNames, name) == 0 && name != "dimension" && name != "value" &&
         !name.starts_with("diagonal_") && !name.starts_with("m_") && !name.starts_with("entry_") &&
         !name.starts_with("row_");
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

/// The columns that hold words and no number, such as labels and notes. A column named x1, x2, ... never counts.
std::vector<bool> find_text_columns(const Document& document, const Layout& layout) {
  std::vector<bool> has_word(layout.width);
  std::vector<bool> has_value(layout.width);
  const size_t skipped = layout.row_names ? 1 : 0;
  for (size_t c = 0; c < layout.names.size(); ++c) {
    const std::string& name = layout.names[c];
    has_word[c + skipped] = true;
    has_value[c + skipped] = !is_remark(name) || (name.starts_with('x') && to_integer(name.substr(1)));
  }
  Fields fields;
  for (const Line& line : std::span(document.lines()).subspan(layout.first_row)) {
    split_fields(line.text, layout.delimiter, fields);
    for (size_t c = 0; c < std::min(fields.size(), layout.width); ++c) {
      const bool is_value =
          field_number(fields[c]) || is_lost_value(fields[c]) ||
          (fields[c].find_first_of("0123456789.") == 0 && fields[c].find(' ') == std::string_view::npos);
      if (!fields[c].empty()) (is_value ? has_value : has_word)[c] = true;
    }
    if (std::ranges::count(has_value, false) == 0) break;
  }
  for (size_t c = 0; c < layout.width; ++c) has_word[c] = c >= skipped && has_word[c] && !has_value[c];
  return has_word;
}

}  // namespace

const std::vector<double>* Spreadsheet::named_any(std::span<const std::string_view> wanted) const {
  const auto found = std::find_first_of(names.begin(), names.end(), wanted.begin(), wanted.end());
  return found == names.end() ? nullptr : &columns[static_cast<size_t>(found - names.begin())];
}

Spreadsheet read_spreadsheet(const Document& document, const Warn& warn) {
  if (document.lines().empty())
    refuse("{} holds no numbers; it should hold points, factors or a table", document.name());
  const Layout layout = find_layout(document, kFactorNames, warn);
  const size_t skipped = layout.row_names ? 1 : 0;
  Spreadsheet sheet{layout.names, std::vector<std::vector<double>>(layout.width - skipped), {}};
  const bool has_factors = sheet.named_any(kFactorNames) != nullptr;
  const std::vector<bool> is_text = find_text_columns(document, layout);
  Fields fields;
  for (const Line& line : std::span(document.lines()).subspan(layout.first_row)) {
    split_fields(line.text, layout.delimiter, fields);
    while (fields.size() < layout.width && (has_factors || is_text[fields.size()])) fields.emplace_back();
    if (fields.size() != layout.width) {
      document.refuse_at(line.number, "this row has {} values, and the first has {}; make the rows equally long",
                         fields.size(), layout.width);
    }
    for (size_t c = skipped; c < fields.size(); ++c) {
      if (is_text[c]) continue;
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
  for (size_t c = sheet.columns.size(); c-- > 0;) {
    if (!is_text[c + skipped]) continue;
    if (!has_factors) warn(fmt::format("{}: column {} holds text, and is left out", document.name(), c + skipped + 1));
    sheet.columns.erase(sheet.columns.begin() + static_cast<std::ptrdiff_t>(c));
    if (!sheet.names.empty()) sheet.names.erase(sheet.names.begin() + static_cast<std::ptrdiff_t>(c));
  }
  if (sheet.columns.empty()) refuse("{} holds no numbers; it should hold points, factors or a table", document.name());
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
