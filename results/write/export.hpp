// What `export` prints.
#pragma once

#include "results/read/readers.hpp"

namespace cbs {

std::string export_format_names();

/// The source's parameters in a format that other tools load. In source code, a user's text is only ever a comment.
std::string export_source(const Loaded& loaded, const Request& request, std::string_view format,
                          const Warn& warn = ignore_warning);

/// The same, with `dimensions`, `points` and `base` as the user gave them.
std::string export_source(const Loaded& loaded, const Settings& given, std::string_view format, const Warn& warn);

/// The lines of Dakota's input that go with a file of the format `dakota`.
std::string dakota_lines(const Source& source, std::string_view exported, const std::string& path);

/// The format that a file's extension stands for, in any letter case.
std::optional<std::string> format_of_extension(const std::string& path);
/// In that format, or else as CSV.
std::string table_for_file(const Table& table, const std::string& path, const Warn& warn);

std::string format_json(const Table& table);

}  // namespace cbs
