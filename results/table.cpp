#include "results/table.hpp"

#include <algorithm>
#include <cctype>

#include "results/read/base_net.hpp"
#include "sequences/families/sobol.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
std::string shell_word(const std::string& text) {
  const auto safe = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view(".,:/@+-").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, safe)) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

Table make_table(const Plan& plan, Outcome outcome) {
  Settings settings = plan.settings();
  settings.erase(kKeptRows);
  return {settings, std::move(outcome.construction), std::move(outcome.values)};
}

void keep_beginnings(const Construction& numbers, size_t first, u64 points, std::span<Coefficients> rows) {
  if (numbers.family != &sobol_family())
    refuse("only a Sobol' table can have been lengthened; remove '{}' from the header", kBegunCount);
  for (size_t j = first; j < rows.size(); ++j) {
    rows[j] = direction_numbers_of(*numbers.coordinate(j, numbers.coefficients[j]), floor_log(2, points));
    rows[j].insert(rows[j].begin(), 0);
  }
}

Plan plan_of(const Table& table) {
  Settings settings = table.settings;
  std::vector<Coefficients> rows = table.construction.coefficients;
  const auto count = [&](std::string_view key) {
    const auto text = settings.find(key);
    return text ? parse_count(*text, fmt::format("the table's '{}'", key), 1, rows.size()) : 0;
  };
  const size_t kept = count(kKeptCount);
  rows.resize(std::max(kept, count(kBegunCount)));
  if (rows.size() > kept)
    keep_beginnings(
        table.construction, kept,
        parse_count(settings.find(kBegunPoints).value_or(""), "the table's 'begun-points'", 2, kMostNetPoints), rows);
  if (!rows.empty()) settings.set(kKeptRows, kept_rows_text(rows));
  return Plan(settings, open_net);
}

size_t widest_row(const Construction& construction) {
  size_t widest = 1;
  for (const Coefficients& row : construction.coefficients) widest = std::max(widest, row.size());
  return widest;
}

std::string format_notes(const Construction& construction) {
  std::string text;
  const Settings notes = construction.family->notes(construction);
  for (const auto& [key, value] : notes.entries()) text += fmt::format("# {}: {}\n", key, value);
  return text;
}

std::string column_name(const Construction& construction, size_t slot) {
  const Family::Traits& traits = construction.family->traits;
  return slot == 0 ? std::string(traits.first_column) : fmt::format("{}{}", traits.further_columns, slot);
}

std::string format_rows(const Construction& construction, const std::vector<double>& values) {
  const std::vector<Coefficients>& rows = construction.coefficients;
  std::string text =
      "dimension,base," + column_name(construction, 0) + (values.empty() && !rows.empty() ? "" : ",value");
  const size_t width = widest_row(construction);
  for (size_t slot = 1; slot < width; ++slot) text += "," + column_name(construction, slot);
  for (size_t j = 0; j < rows.size(); ++j) {
    text += fmt::format("\n{},{},{}", j + 1, construction.base(j), rows[j].front());
    if (!values.empty()) text += "," + to_decimal(values[j]);
    for (size_t slot = 1; slot < width; ++slot) text += fmt::format(",{}", slot < rows[j].size() ? rows[j][slot] : 0);
  }
  return text + "\n";
}

std::string format_table(const Table& table) {
  std::string text = fmt::format("# {}: {}\n", kTableKey, kTableVersion);
  for (const auto& [key, value] : table.settings.entries()) text += fmt::format("# {}: {}\n", key, value);
  if (table.settings.entries().empty()) {
    const Construction& construction = table.construction;
    text += fmt::format("# family: {}\n", construction.family->traits.name);
    text += format_notes(construction);
  }
  return text + format_rows(table.construction, table.values);
}

std::string search_command(const Settings& settings) {
  std::string command = "cbsearch search " + shell_word(settings.find("family").value_or(""));
  for (const auto& [key, value] : settings.entries()) {
    if (key == kKeptCount && !settings.has(kBegunCount)) command += " --extend TABLE@" + shell_word(value);
    if (key == kBegunCount) {
      command += fmt::format(" --extend SHORTER_TABLE@{} --lengthen-from {}", shell_word(value),
                             to_integer(settings.find(kKeptCount).value_or("")).value_or(1) + 1);
    }
    if (key != "family" && !describes_kept_rows(key))
      command += " " + flag_name(key) + " " + shell_word(join(split(value, " "), ","));
  }
  return command;
}

}  // namespace cbs
