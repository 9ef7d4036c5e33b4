#include <algorithm>
#include <filesystem>

#include "results/embedded.hpp"
#include "results/read/readers.hpp"
#include "sequences/named_sources.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

/// halton-gain.csv is halton:gain.
std::string published_name(const EmbeddedFile& file) {
  std::string name(file.name.substr(0, file.name.rfind('.')));
  name[name.find('-')] = ':';
  return name;
}

Loaded read_text(const Document& document, const ReadOptions& options) {
  const std::string_view text = trim(document.text());
  if (text.starts_with('{') || text.starts_with('[')) return read_json(document, options);
  if (auto source = read_parameter_file(document)) return {std::move(*source), std::nullopt, {}};

  const Settings header = document.header();
  // Checked first, since a later format may not even be a sheet.
  if (const auto version = header.find(kTableKey); version && to_integer(*version) != kTableVersion) {
    refuse("{} is a table of format {}, and this release reads format {}; use a newer cbsearch", document.name(),
           quote(*version), kTableVersion);
  }
  Spreadsheet sheet = read_spreadsheet(document, options.warn);
  if (holds_factors(sheet, header)) return read_factors(document, sheet, header, options);
  const auto place = [&](size_t row) { return fmt::format("{}, line {}", document.name(), sheet.lines[row]); };
  return {checked_points(std::move(sheet.columns), place, options.warn), std::nullopt, {}};
}

}  // namespace

std::string published_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : published_tables()) names.push_back(published_name(file));
  return join(names, ", ");
}

Loaded read_source(const std::string& name, std::string bytes, const ReadOptions& options) {
  Loaded loaded;
  if (is_npy(bytes)) {
    loaded.source = read_npy(name, bytes, options.warn);
  } else {
    const Document document(name, std::move(bytes));
    loaded = read_text(document, options);
    loaded.comments = document.comments();
  }
  loaded.source.name = name;
  return loaded;
}

Loaded open_source(const std::string& name, const ReadOptions& options) {
  for (const EmbeddedFile& file : published_tables()) {
    if (published_name(file) == name) return read_source(name, std::string(file.text), {nullptr, options.warn});
  }
  const auto open = [&](std::string_view inner) { return open_source(std::string(inner), options).source; };
  if (auto source = named_source(name, open)) {
    source->name = name;
    return {std::move(*source), std::nullopt, {}};
  }
  std::error_code error;
  if (name != "-" && !std::filesystem::exists(name, error) && !error) {
    if (name.find_first_of("/.") != std::string::npos) refuse("there is no file {}; check the path", name);
    refuse("{} is neither a file nor a known source; choose from {}, {}", quote(name), published_names(),
           source_names());
  }
  return read_source(name == "-" ? "standard input" : name, read_bytes(name), options);
}

}  // namespace cbs
