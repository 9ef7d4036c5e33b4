// A table is `# key: value` lines that repeat the search, then one CSV row per dimension. It holds no date, host or
// rank count, so equal searches give equal bytes.
#pragma once

#include <string>
#include <vector>

#include "search/plan.hpp"

namespace cbs {

inline constexpr std::string_view kTableKey = "cbsearch-table";
inline constexpr u64 kTableVersion = 1;

struct Table {
  /// Empty, as are the values, for parameters that no search of ours found.
  Settings settings;
  Construction construction;
  std::vector<double> values;
};

Table make_table(const Plan& plan, Outcome outcome);
/// Makes the rows from `first` on those of a search that keeps only so many points of these Sobol' numbers.
void keep_beginnings(const Construction& numbers, size_t first, u64 points, std::span<Coefficients> rows);
/// The search that its header describes.
Plan plan_of(const Table& table);
/// Shorter rows are filled with zeros.
size_t widest_row(const Construction& construction);

/// Without settings, the header says only what the rows cannot: the family and its notes.
std::string format_table(const Table& table);
/// The CSV part alone.
std::string format_rows(const Construction& construction, const std::vector<double>& values);

/// The family's notes, as comment lines.
std::string format_notes(const Construction& construction);
/// The name of the column of each row's coefficient number `slot`.
std::string column_name(const Construction& construction, size_t slot);

/// Quoted for a POSIX shell, if it needs to be.
std::string shell_word(const std::string& text);

/// The command that repeats the search, quoted for a POSIX shell.
std::string search_command(const Settings& settings);

}  // namespace cbs
