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

/// Whether a sheet lists parameters rather than points.
bool holds_factors(const Spreadsheet& sheet, const Settings& header);
Loaded read_factors(const Document& document, const Spreadsheet& sheet, const Settings& header,
                    const ReadOptions& options);

/// `place(row)` says where a row is, for messages.
Source checked_points(std::vector<std::vector<double>> columns, const std::function<std::string(size_t)>& place,
                      const Warn& warn);

bool is_npy(std::string_view bytes);
Source read_npy(const std::string& name, std::string_view bytes, const Warn& warn);
/// The start of a .npy file of little-endian doubles, row by row.
std::string npy_header(u64 rows, size_t columns);

/// The formats of LDData, Joe and Kuo, and LatNet Builder; nothing if the document is none of them.
std::optional<Source> read_parameter_file(const Document& document);

/// What `export` writes as JSON and as permutations.
Loaded read_json(const Document& document, const ReadOptions& options);

}  // namespace cbs
