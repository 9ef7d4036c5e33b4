// A rectangle of numbers in delimited text, with whatever titles, header and row names surround it.
#pragma once

#include <initializer_list>

#include "results/document.hpp"

namespace cbs {

struct Sheet {
  /// In lower case; empty if there is no header.
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  /// The line of each row.
  std::vector<size_t> lines;

  /// The first column that has one of these names.
  const std::vector<double>* named(std::initializer_list<std::string_view> wanted) const;
};

/// A column that only numbers the rows is dropped, unless it is named `dimension`.
Sheet read_sheet(const Document& document, const Warn& warn);

}  // namespace cbs
