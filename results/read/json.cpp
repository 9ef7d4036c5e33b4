// Parameters as JSON. A table goes by way of a spreadsheet, so that it has the checks of the CSV reader.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "results/read/readers.hpp"
#include "sequences/families/halton.hpp"
#include "support/numbers/primes.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

using OrderedJson = nlohmann::ordered_json;

Source permutations_from(const OrderedJson& list, const std::string& name) {
  if (list.empty() || list.size() > kMostDimensions) refuse("{} should list one permutation per dimension", name);
  Source source = source_of(make_point_set(list.size(), kIndexLimit, [&](size_t j) {
    // As doubles, since a conversion to whole numbers would take 1.5 for 1.
    const auto permutation = list[j].get<std::vector<double>>();
    std::vector<double> sorted = permutation;
    std::ranges::sort(sorted);
    const u32 base = nth_prime(j);
    std::vector<double> digits(base);
    std::iota(digits.begin(), digits.end(), 0);
    if (sorted != digits) {
      refuse("{}: list {} should be a permutation of 0 to {}", name, j + 1, base - 1);
    }
    return permuted_halton_coordinate({permutation.begin(), permutation.end()});
  }));
  source.is_halton = true;
  return source;
}

Loaded table_from(const OrderedJson& json, const Document& document, const ReadOptions& options) {
  if (json.at(std::string(kTableKey)) != kTableVersion) {
    refuse("{} has the format {}, and this release reads format {}; use a newer cbsearch", document.name(),
           quote(json.at(std::string(kTableKey)).dump()), kTableVersion);
  }
  Settings header{{std::string(kTableKey), std::to_string(kTableVersion)}, {"family", json.at("family")}};
  for (const char* note : {"point-order", "diagonals", "net", "modulus", "interlace"}) {
    if (json.contains(note)) header.set(note, json.at(note));
  }
  for (const auto& item : json.at("settings").items()) header.set(item.key(), item.value());
  Spreadsheet sheet;
  for (const auto& item : json.at("columns").items()) {
    sheet.names.push_back(item.key());
    sheet.columns.push_back(item.value().get<std::vector<double>>());
  }
  sheet.lines.assign(
      json.at("columns").at(std::string(family_named(header.find("family").value_or("")).traits.first_column)).size(),
      1);
  if (sheet.lines.empty() ||
      std::ranges::any_of(sheet.columns, [&](const auto& column) { return column.size() != sheet.lines.size(); })) {
    refuse("{}: the columns should be equally long, and not empty", document.name());
  }
  return read_factors(document, sheet, header, options);
}

/// Another program's object, which holds one list of factors or generators, and perhaps the lattice's size.
Loaded list_from(const OrderedJson& json, const Document& document, ReadOptions options) {
  Spreadsheet sheet{{"factor"}, {}, {}};
  std::optional<u64> size;
  for (const auto& item : json.items()) {
    const OrderedJson& value = item.value();
    if (value.is_number_unsigned() && std::ranges::count(split("n points size modulus"), lowercase(item.key())) > 0)
      size = value.get<u64>();
    if (!value.is_array() || value.empty() || !std::ranges::all_of(value, &OrderedJson::is_number)) continue;
    if (auto numbers = value.get<std::vector<double>>(); holds_whole_numbers(numbers))
      sheet.columns.push_back(std::move(numbers));
  }
  if (sheet.columns.size() != 1)
    refuse(
        "{} is no export of cbsearch, and holds {} lists of whole numbers; it should hold one, of factors or "
        "generators",
        document.name(), sheet.columns.size());
  sheet.lines.assign(sheet.columns.front().size(), 1);
  if (options.family == nullptr && size) options.family = &lattice_family();
  if (options.family == &lattice_family() && size) {
    sheet.names.emplace_back("base");
    sheet.columns.emplace_back(sheet.lines.size(), static_cast<double>(*size));
  }
  return read_factors(document, sheet, {}, options);
}

}  // namespace

bool is_exported_json(std::string_view text) {
  text = trim(text);
  if (text.starts_with('{')) return text.find_first_of("\":") != std::string_view::npos || text.size() <= 2;
  if (!text.starts_with('[') || !trim(text.substr(1)).starts_with('[')) return false;
  bool has_fraction = false;
  for (const std::string_view word : split(text, "[], \t\r\n")) {
    const double number = to_real(word).value_or(2);
    if (number > 1) return true;
    has_fraction = has_fraction || (number > 0 && number < 1);
  }
  return !has_fraction;
}

Loaded read_json(const Document& document, const ReadOptions& options) {
  const auto shallow = [&](int depth, OrderedJson::parse_event_t /*event*/, OrderedJson& /*value*/) {
    if (depth > 8) refuse("{} is nested too deeply to be an export of cbsearch", document.name());
    return true;
  };
  try {
    const OrderedJson json = OrderedJson::parse(document.text(), shallow);
    if (json.is_array()) return {permutations_from(json, document.name()), std::nullopt, {}};
    return json.contains(std::string(kTableKey)) ? table_from(json, document, options)
                                                 : list_from(json, document, options);
  } catch (const OrderedJson::exception& error) {
    const std::string_view what = error.what();
    refuse("{} is not JSON as cbsearch exports it: {}", document.name(), what.substr(what.find(' ') + 1, 150));
  }
}

}  // namespace cbs
