// One reader per kind of file; open_source picks among them by content.
#pragma once

#include <optional>

#include "results/read/spreadsheet.hpp"
#include "results/table.hpp"
#include "sequences/source.hpp"

namespace cbs {

struct ReadOptions {
  /// For a list of factors that does not say.
  const Family* family = nullptr;
  Warn warn = ignore_warning;
  /// Bare rows are the columns of base-2 matrices.
  bool matrices = false;
  /// Of a file with several point sets: a number from 1, or a name.
  std::optional<std::string> set = std::nullopt;
  /// The file has one point per column.
  bool transpose = false;
  /// Is told the path of each file that is read.
  std::function<void(const std::string&)> reading = [](const std::string&) {};
  /// Of those columns: low, high or m. Otherwise their ranks tell.
  std::optional<std::string> bit_order = std::nullopt;
  /// For a source that is searched on the spot; 0 for the usual number.
  size_t threads = 0;
};

struct Loaded {
  Source source;
  /// Set if the file is a table of a search.
  std::optional<Table> table;
  std::vector<std::string> comments;
};

/// A published table, a named construction, a file, or "-" for standard input.
Loaded open_source(const std::string& name, const ReadOptions& options = {});
Loaded read_source(const std::string& name, std::string bytes, const ReadOptions& options = {});
std::string published_names();
/// A source by its name, with at least so many of its first coordinates, and the number that it has in all.
std::optional<std::pair<Source, size_t>> open_first_rows(const std::string& name, size_t rows);
/// With weights from files read in. Then no setting is a path, so all go into lower case.
Settings settings_as_typed(const Settings& typed, const ReadOptions& options);
/// One row or column of numbers, such as weights.
std::vector<double> read_number_list(const std::string& path, const ReadOptions& options);

/// From 1 on, as factors are.
bool holds_whole_numbers(const std::vector<double>& column);
/// Whether a sheet lists parameters rather than points.
bool holds_factors(const Spreadsheet& sheet, const Settings& header);
Loaded read_factors(const Document& document, const Spreadsheet& sheet, const Settings& header,
                    const ReadOptions& options);

/// `place(row)` says where a row is, for messages.
Source checked_points(std::vector<std::vector<double>> columns, const std::function<std::string(size_t)>& place,
                      const Warn& warn);

/// The same from a file, whose rows may be its coordinates. `labelled` says that a header has named the columns.
Source points_from_file(const std::string& name, std::vector<std::vector<double>> columns,
                        const std::function<std::string(size_t)>& place, bool labelled, const ReadOptions& options);
/// The index of the one of a file's sets that the options ask for. Says so if it takes the first unasked.
size_t chosen_set(const std::string& name, size_t count, std::span<const std::string> names,
                  const ReadOptions& options);

bool is_npy(std::string_view bytes);
Loaded read_npy(const std::string& name, std::string_view bytes, const ReadOptions& options);
/// Its rows as lines of text, if it holds whole numbers. A vector has one number in each line.
std::optional<std::string> npy_integer_lines(const std::string& name, std::string_view bytes);
/// A zip archive of .npy files; nothing if the bytes are none.
std::optional<Loaded> read_npz(const std::string& name, std::string_view bytes, const ReadOptions& options);
/// The start of a .npy file of little-endian doubles, row by row.
std::string npy_header(u64 rows, size_t columns);

/// The formats of LDData, Joe and Kuo, and LatNet Builder; nothing if the document is none of them.
std::optional<Source> read_parameter_file(const Document& document, const ReadOptions& options);

/// Whether it is a JSON object, or lists of digits, as `export` writes them. Other lists are only numbers in brackets.
bool is_exported_json(std::string_view text);
Loaded read_json(const Document& document, const ReadOptions& options);

}  // namespace cbs
