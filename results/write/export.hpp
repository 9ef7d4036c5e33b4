// What `export` prints.
#pragma once

#include "results/read/readers.hpp"

namespace cbs {

std::string export_format_names();

/// The source's parameters in a format that other tools load. Source code holds numbers only, never a user's text.
std::string export_source(const Loaded& loaded, const Request& request, std::string_view format);

std::string format_json(const Table& table);

}  // namespace cbs
