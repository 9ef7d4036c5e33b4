// Which reader a name or a file goes to.
#include <algorithm>
#include <filesystem>

#include "results/design_source.hpp"
#include "results/embedded.hpp"
#include "results/read/integer_lines.hpp"
#include "results/read/readers.hpp"
#include "sequences/named_sources.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// halton-gain.csv is halton:gain.
std::string published_name(const EmbeddedFile& file) {
  std::string name(file.name.substr(0, file.name.rfind('.')));
  name[name.find('-')] = ':';
  return name;
}

/// Keeps the rows of the set that is asked for. Unasked, a bare # may be no more than a comment, so all rows stay.
void keep_chosen_set(const Document& document, Spreadsheet& sheet, const ReadOptions& options) {
  std::vector<std::ptrdiff_t> bounds{0};
  for (const size_t line : document.breaks())
    bounds.push_back(std::ranges::lower_bound(sheet.lines, line) - sheet.lines.begin());
  bounds.push_back(std::ssize(sheet.lines));
  bounds.erase(std::unique(bounds.begin(), bounds.end()), bounds.end());
  if (!options.set) {
    if (bounds.size() > 2)
      options.warn(
          fmt::format("{} holds {} point sets parted by # lines, which are taken together; choose one with --set",
                      document.name(), bounds.size() - 1));
    return;
  }
  const size_t set = chosen_set(document.name(), bounds.size() - 1, {}, options);
  const auto cut = [&](auto& rows) { rows = std::vector(rows.begin() + bounds[set], rows.begin() + bounds[set + 1]); };
  std::ranges::for_each(sheet.columns, cut);
  cut(sheet.lines);
}

std::optional<Loaded> open_by_name(const std::string& name, const ReadOptions& options) {
  for (const EmbeddedFile& file : published_tables()) {
    if (same_name(published_name(file), name))
      return read_source(published_name(file), std::string(file.text), {nullptr, options.warn});
  }
  const auto open = [&](std::string_view inner) { return open_source(std::string(inner), options).source; };
  std::optional<Source> source = same_name(name, "design") ? design_source(options.threads) : named_source(name, open);
  if (!source) return std::nullopt;
  source->name = name.find_first_of("/.") == std::string::npos ? lowercase(name) : name;
  return Loaded{std::move(*source), std::nullopt, {}};
}

Loaded open_name_or_file(const std::string& name, const ReadOptions& options) {
  std::error_code error;
  const bool is_file = name == "-" || std::filesystem::exists(name, error) || error;
  // A name in lower case comes before a file of that name, and any other after it.
  if (!is_file || name == lowercase(name) || name.starts_with("triangle:")) {
    if (auto loaded = open_by_name(name, options)) return std::move(*loaded);
  }
  if (!is_file) {
    if (name.find_first_of("/.") != std::string::npos) refuse("there is no file {}; check the path", name);
    refuse("{} is neither a file nor a known source; choose from design, {}, {}", quote(name), published_names(),
           source_names());
  }
  options.reading(name);
  return read_source(name == "-" ? "standard input" : name, read_bytes(name), options);
}

/// One list of whole numbers that was wrapped, as one number in each line. Commas at the ends of all lines but the last
/// tell it from a table; where the user has said that it lists factors, so does a last line that is shorter.
std::optional<std::string> unwrapped_list(const Document& document, const ReadOptions& options) {
  const std::vector<Line>& lines = document.lines();
  if (lines.size() < 2) return std::nullopt;
  const auto goes_on = [](const Line& line) { return trim(line.text.substr(0, line.text.find('#'))).ends_with(','); };
  const size_t width = words_of(lines.front()).size();
  const bool is_cut_short = width > 3 && words_of(lines.back()).size() < width;
  const bool has_commas = std::all_of(lines.begin(), lines.end() - 1, goes_on);
  if (width < 2 || !(has_commas ? is_cut_short || !goes_on(lines.back()) : is_cut_short && options.family != nullptr))
    return std::nullopt;
  std::string list;
  for (const Line& line : lines) {
    for (const std::string_view word : words_of(line)) {
      if (to_integer(word).value_or(0) == 0) return std::nullopt;
      list += std::string(word) + "\n";
    }
  }
  return list;
}

/// Where the user has named a family, columns of fractions beside its whole numbers are merits or the like.
void drop_merits(Spreadsheet& sheet) {
  if (!sheet.names.empty() && sheet.named_any(kFactorNames) != nullptr) return;
  if (std::ranges::none_of(sheet.columns, holds_whole_numbers) || sheet.lines.size() < 2) return;
  for (size_t c = sheet.columns.size(); c-- > 0;) {
    if (holds_whole_numbers(sheet.columns[c])) continue;
    sheet.columns.erase(sheet.columns.begin() + static_cast<std::ptrdiff_t>(c));
    if (!sheet.names.empty()) sheet.names.erase(sheet.names.begin() + static_cast<std::ptrdiff_t>(c));
  }
}

Loaded read_text(const Document& document, const ReadOptions& options) {
  if (!options.matrices && is_exported_json(document.text())) return read_json(document, options);
  if (auto source = read_parameter_file(document, options)) return {std::move(*source), std::nullopt, {}};

  const Settings header = document.header();
  // Checked first, since a later format may not even be a sheet.
  if (const auto version = header.find(kTableKey); version && to_integer(*version) != kTableVersion) {
    refuse("{} is a table of format {}, and this release reads format {}; use a newer cbsearch", document.name(),
           quote(*version), kTableVersion);
  }
  if (const auto list = unwrapped_list(document, options)) return read_text(Document(document.name(), *list), options);
  Spreadsheet sheet = read_spreadsheet(document, options.warn);
  if (options.family != nullptr && !header.has(kTableKey)) drop_merits(sheet);
  if (holds_factors(sheet, header)) return read_factors(document, sheet, header, options);
  keep_chosen_set(document, sheet, options);
  const auto place = [&](size_t row) { return fmt::format("{}, line {}", document.name(), sheet.lines[row]); };
  return {points_from_file(document.name(), std::move(sheet.columns), place, !sheet.names.empty(), options),
          std::nullopt,
          {}};
}

}  // namespace

std::string published_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : published_tables()) names.push_back(published_name(file));
  return join(names, ", ");
}

std::optional<std::pair<Source, size_t>> open_first_rows(const std::string& name, size_t rows) {
  for (const EmbeddedFile& file : published_tables()) {
    if (published_name(file) != name || !name.starts_with("sobol:") || file.text.find("# family: sobol\n") > 100)
      continue;
    // Without the header, which promises all the rows.
    const std::string_view sheet = file.text.substr(file.text.find("\ndimension,") + 1);
    const std::string_view last = sheet.substr(sheet.rfind('\n', sheet.size() - 2) + 1);
    const size_t all = to_integer(last.substr(0, last.find(','))).value_or(0);
    size_t end = 0;
    for (size_t line = 0; line <= std::min(rows, all); ++line) end = sheet.find('\n', end) + 1;
    return std::pair(read_source(name, std::string(sheet.substr(0, end))).source, all);
  }
  if (name.starts_with("triangle:")) return std::nullopt;  // it may name a file
  const std::optional<Loaded> loaded = open_by_name(name, {});
  return loaded ? std::optional(std::pair(loaded->source, loaded->source.most_dimensions)) : std::nullopt;
}

Loaded read_source(const std::string& name, std::string bytes, const ReadOptions& options) {
  Loaded loaded;
  if (is_npy(bytes)) {
    loaded = read_npy(name, bytes, options);
  } else if (auto unpacked = read_npz(name, bytes, options)) {
    loaded = std::move(*unpacked);
  } else {
    const Document document(name, std::move(bytes));
    const auto lines =
        !options.matrices && is_exported_json(document.text()) ? std::nullopt : without_brackets(document.text());
    loaded = lines ? read_text(Document(name, *lines), options) : read_text(document, options);
    loaded.comments = document.comments();
  }
  loaded.source.name = name;
  return loaded;
}

Loaded open_source(const std::string& name, const ReadOptions& options) {
  Loaded loaded = open_name_or_file(name, options);
  if ((options.set || (options.transpose && !options.matrices)) && !loaded.source.is_listed)
    options.warn(fmt::format("--set and --transpose change nothing in {}, which is no file of points", name));
  if (options.bit_order && !loaded.source.is_matrices)
    options.warn(fmt::format("--bit-order changes nothing in {}, which is no list of matrices", name));
  return loaded;
}

std::vector<double> read_number_list(const std::string& path, const ReadOptions& options) {
  options.reading(path);
  const Document document(path, read_bytes(path));
  const auto lines = without_brackets(document.text());
  const Spreadsheet sheet =
      lines ? read_spreadsheet(Document(path, *lines), options.warn) : read_spreadsheet(document, options.warn);
  if (sheet.columns.size() > 1 && sheet.lines.size() > 1)
    refuse("{} should hold one row or one column of weights", path);
  std::vector<double> numbers;
  for (const std::vector<double>& column : sheet.columns) numbers.insert(numbers.end(), column.begin(), column.end());
  return numbers;
}

}  // namespace cbs
