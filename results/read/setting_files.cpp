// Weights and nets that a setting takes from a file.
#include <fmt/ranges.h>

#include <filesystem>
#include <set>

#include "criteria/profiles/weight_sum.hpp"
#include "results/read/base_net.hpp"
#include "results/read/fields.hpp"
#include "results/read/readers.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Replaces each part that names a file by the numbers in it, so that tables and other ranks need no file.
std::string with_weight_files(std::string_view text, const ReadOptions& options) {
  std::vector<std::string> parts;
  for (const std::string_view part : split(text, ":")) {
    std::error_code error;
    const std::string path(part.starts_with('@') ? part.substr(1) : part);
    const bool names_file = part.starts_with('@') || (path.find('.') != std::string::npos && !to_real(path) &&
                                                      std::filesystem::is_regular_file(path, error));
    if (!names_file) {
      parts.emplace_back(part);
      continue;
    }
    std::vector<std::string> weights;
    for (const double weight : read_number_list(path, options)) weights.push_back(fmt::format("{}", weight));
    parts.push_back(join(weights, ","));
  }
  return join(parts, ":");
}

/// A spreadsheet may have put a line in quotes and padded it, or keep the weight in a column of its own.
std::string with_colon(std::string_view line) {
  std::string text = lowercase(join(split(line, "\""), ""));
  text.erase(text.find_last_not_of(",; \t\r") + 1);
  const size_t colon = text.find(':');
  Fields fields;
  char delimiter = ':';
  if (colon != std::string::npos) {
    fields = {std::string_view(text).substr(0, colon), trim(std::string_view(text).substr(colon + 1))};
  } else {
    delimiter =
        line.find(';') != std::string_view::npos ? ';' : (line.find('\t') != std::string_view::npos ? '\t' : ',');
    split_fields(line, line.find(delimiter) != std::string_view::npos ? delimiter : ' ', fields);
  }
  const auto weight = fields.size() > 1 ? field_number(fields.back()) : std::nullopt;
  // Where only commas or blanks part them, a whole number at the end may as well be a coordinate.
  const bool stands_apart = fields.size() == 2 && (delimiter != ',' || line.find('"') != std::string_view::npos);
  if (!weight || (!stands_apart && to_integer(fields.back()))) return text;
  fields.pop_back();
  return fmt::format("{}:{}", lowercase(join(fields, ",")), *weight);
}

/// Lines such as "1,2,5: 0.3", and LatNet Builder's "order 2: 0.1", as terms of --weights.
std::string terms_of_projection_file(const std::string& path, const ReadOptions& options) {
  options.reading(path);
  const Document document(path, read_bytes(path));
  std::string singles;
  std::vector<double> orders;
  std::set<std::pair<bool, Projection>> seen;
  for (const Line& line : document.lines()) {
    const std::string text = with_colon(line.text.substr(0, line.text.find('#')));
    const bool is_heading = singles.empty() && orders.empty() && text.find_first_of("0123456789") == std::string::npos;
    if (text.empty() || is_heading) continue;
    const std::vector<std::string_view> sides = split(trim(text), ":");
    if (sides.size() != 2)
      document.refuse_at(line.number, "a line should be coordinates, a colon and their weight, as in 1,2,5: 0.3");
    const bool is_order = sides[0].starts_with("order");
    if (trim(sides[0]) == "default" && to_real(trim(sides[1])) == 0) continue;
    if (trim(sides[0]) == "default")
      document.refuse_at(line.number,
                         "a default other than 0 is not read; add a term to --weights, as in +order-dependent:0.1");
    SingleWeight single{};
    try {
      single = parse_single_weight(sides[0].substr(is_order ? 5 : 0), sides[1]);
    } catch (const InputError& error) {
      document.refuse_at(line.number, "{}", error.what());
    }
    if (is_order && single.projection.size() > 1) document.refuse_at(line.number, "an order is one number");
    if (!seen.emplace(is_order, single.projection).second)
      document.refuse_at(line.number, "{} has a weight already", quote(trim(sides[0])));
    if (is_order) {
      // The last is a 0, since a list of one would serve every order.
      orders.resize(std::max(orders.size(), single.projection[0] + 2));
      orders[single.projection[0]] = single.weight;
    } else {
      singles += fmt::format(":{}:{}", sides[0], single.weight);
    }
  }
  std::vector<std::string> terms;
  if (!orders.empty()) terms.push_back(fmt::format("order-dependent:{}", fmt::join(orders, ",")));
  if (!singles.empty()) terms.push_back(std::string(kSingleKind) + singles);
  if (terms.empty()) refuse("{} lists no weights; a line should be as in 1,2,5: 0.3", path);
  return join(terms, "+");
}

/// A file that stands alone, or after a name for single projections, lists those.
std::string with_files_of_terms(std::string_view text, const ReadOptions& options) {
  std::vector<std::string> terms;
  for (const std::string_view term : split_weight_sum(text)) {
    const size_t colon = term.find(':');
    const bool is_single = colon != std::string_view::npos && names_single_weights(term.substr(0, colon));
    const std::string_view rest = is_single ? trim(term.substr(colon + 1)) : term;
    std::error_code error;
    if (rest.starts_with('@')) {
      terms.push_back(terms_of_projection_file(std::string(rest.substr(1)), options));
    } else if (is_single && std::filesystem::is_regular_file(rest, error)) {
      terms.push_back(terms_of_projection_file(std::string(rest), options));
    } else {
      terms.push_back(is_single ? std::string(term) : with_weight_files(term, options));
    }
  }
  return join(terms, "+");
}

}  // namespace

Settings settings_as_typed(const Settings& typed, const ReadOptions& options) {
  Settings settings;
  for (const auto& [key, value] : typed.entries())
    settings.set(key, lowercase(key == "weights"           ? with_files_of_terms(value, options)
                                : key.ends_with("weights") ? with_weight_files(value, options)
                                                           : value));
  if (const auto net = typed.find("net")) {
    const auto dimensions = typed.find("dimensions");
    settings.set(
        "net",
        net_setting(*net, dimensions ? std::optional(parse_count(*dimensions, "-s", 1, kMostDimensions)) : std::nullopt,
                    options));
  }
  return settings;
}

}  // namespace cbs
