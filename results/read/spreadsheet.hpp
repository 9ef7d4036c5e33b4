// A rectangle of numbers in delimited text, with whatever titles, header and row names surround it.
#pragma once

#include <array>
#include <span>

#include "results/read/document.hpp"

namespace cbs {

inline constexpr auto kFactorNames = std::to_array<std::string_view>(
    {"factor", "factors", "multiplier", "multipliers", "generator", "generators", "polynomial", "searched_rows"});
inline constexpr auto kBaseNames = std::to_array<std::string_view>({"base", "bases", "prime", "modulus"});

struct Spreadsheet {
  /// In lower case; empty if there is no header.
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  /// The line of each row.
  std::vector<size_t> lines;

  /// The first column that has one of these names.
  const std::vector<double>* named_any(std::span<const std::string_view> wanted) const;
  const std::vector<double>* named(std::string_view name) const { return named_any({&name, 1}); }
};

/// A column that only numbers the rows is dropped, unless it is named `dimension`.
Spreadsheet read_spreadsheet(const Document& document, const Warn& warn);

}  // namespace cbs
