// Where the numbers of a spreadsheet are: past which titles, under which header, and beside which row names.
#pragma once

#include <span>

#include "results/read/document.hpp"

namespace cbs {

struct Layout {
  char delimiter;
  /// Among the document's lines.
  size_t first_row = 0;
  /// With any column of row names, which `names` leaves out.
  size_t width = 0;
  std::vector<std::string> names;
  bool row_names = false;
};

/// A header that has one of the `telling` names is surely one, and may be wider than the rows under it.
Layout find_layout(const Document& document, std::span<const std::string_view> telling, const Warn& warn);

}  // namespace cbs
