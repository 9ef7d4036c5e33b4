#include "results/read/layout.hpp"

#include <algorithm>

#include "results/read/fields.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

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
  if (is_lost_value(fields[0])) return true;
  if (width == 1) return fields[0].find_first_of("0123456789.") == 0 && fields[0].find(' ') == std::string_view::npos;
  return 2 * static_cast<size_t>(std::ranges::count_if(fields, numeric)) >= width &&
         (numeric(fields.front()) || std::ranges::any_of(fields, [](auto field) { return field.starts_with('0'); }));
}

/// In lower case, and with `Entry 1`, `entry.1` or `entry1` as `entry_1`.
std::string usual_name(std::string_view typed) {
  std::string name = lowercase(typed);
  for (const std::string_view stem : {"entry", "diagonal", "m", "row"}) {
    if (!name.starts_with(stem)) continue;
    const size_t digits = std::min(name.find_first_not_of(" ._-", stem.size()), name.size());
    if (const auto number = to_integer(name.substr(digits))) return fmt::format("{}_{}", stem, *number);
  }
  return name;
}

class LayoutFinder {
 public:
  LayoutFinder(const Document& document, std::span<const std::string_view> telling, const Warn& warn)
      : document_(document),
        telling_(telling),
        warn_(warn),
        layout_{find_delimiter(document.lines().back().text), 0, 0, {}, false},
        last_(fields_of(document.lines().size() - 1)) {}

  Layout find() {
    Fields header;
    for (Fields row = fields_of(0); !begins_data(header, row); row = fields_of(layout_.first_row)) {
      header = row;
      if (++layout_.first_row == document_.lines().size()) {
        document_.refuse_at(document_.lines().back().number,
                            "no row of numbers was found; the file should hold points, factors or a table, or with "
                            "--family matrices the columns of matrices");
      }
    }
    name_columns(std::move(header));
    return layout_;
  }

 private:
  Fields fields_of(size_t line) const {
    Fields fields;
    split_fields(document_.lines()[line].text, layout_.delimiter, fields);
    return fields;
  }

  bool is_telling(const Fields& fields) const {
    return std::ranges::any_of(
        fields, [&](std::string_view name) { return std::ranges::count(telling_, lowercase(name)) > 0; });
  }

  bool begins_data(const Fields& before, const Fields& row) const {
    // After a header that is surely one, no line is skipped.
    const bool after_header = is_telling(before) || std::ranges::count(before, "x1") > 0;
    if (after_header && before.size() >= last_.size() && !is_telling(row)) return true;
    return !(before.empty() && is_pandas_header(row)) && is_data_row(row, last_.size());
  }

  bool is_pandas_header(const Fields& row) const {
    const bool is_last = layout_.first_row + 1 == document_.lines().size();
    if (is_last || row.size() < 2 || !counts_from_zero(row) ||
        document_.lines().back().text.find('.') == std::string_view::npos)
      return false;
    if (row.size() == 2)
      warn_(document_.name() +
            ": the first line, 0 and 1, is taken as column names; write 0.0 and 1.0 if it is a point");
    return true;
  }

  void name_columns(Fields header) {
    layout_.width = fields_of(layout_.first_row).size();
    // R's write.table has no name for its column of row names, which it quotes.
    const std::string_view first = trim(document_.lines()[layout_.first_row].text);
    if (header.size() + 1 == layout_.width && first.starts_with('"') && !first.ends_with('"'))
      header.insert(header.begin(), "");
    if (is_telling(header) || std::ranges::count(header, "x1") > 0)
      layout_.width = std::max(layout_.width, header.size());
    if (header.size() != layout_.width) return;
    for (const std::string_view name : header) layout_.names.push_back(usual_name(name));
    layout_.row_names = layout_.width > 1 && (layout_.names[0].empty() || layout_.names[0] == "unnamed: 0");
    if (layout_.row_names) layout_.names.erase(layout_.names.begin());
  }

  const Document& document_;
  std::span<const std::string_view> telling_;
  const Warn& warn_;
  Layout layout_;
  Fields last_;
};

}  // namespace

Layout find_layout(const Document& document, std::span<const std::string_view> telling, const Warn& warn) {
  return LayoutFinder(document, telling, warn).find();
}

}  // namespace cbs
