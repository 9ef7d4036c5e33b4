#include "results/table.hpp"

#include <algorithm>
#include <cctype>

#include "sequences/input_error.hpp"
#include "sequences/text.hpp"

namespace cbs {
namespace {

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

}  // namespace

Table make_table(const Plan& plan, Outcome outcome) {
  return {plan.settings(), std::move(outcome.construction), std::move(outcome.values)};
}

std::string_view order_name(LatticeOrder order) {
  return order == LatticeOrder::natural ? "natural" : "radical-inverse";
}

std::string format_rows(const Construction& construction, const std::vector<double>& values) {
  const std::vector<Coefficients>& rows = construction.coefficients;
  std::string text = values.empty() && !rows.empty() ? "dimension,base,factor" : "dimension,base,factor,value";
  for (size_t slot = 1; !rows.empty() && slot < rows.front().size(); ++slot) text += fmt::format(",diagonal_{}", slot);
  for (size_t j = 0; j < rows.size(); ++j) {
    text += fmt::format("\n{},{},{}", j + 1, construction.base(j), rows[j].front());
    if (!values.empty()) text += "," + to_decimal(values[j]);
    for (size_t slot = 1; slot < rows[j].size(); ++slot) text += fmt::format(",{}", rows[j][slot]);
  }
  return text + "\n";
}

std::string format_table(const Table& table) {
  std::string text = fmt::format("# {}: {}\n", kTableKey, kTableVersion);
  for (const auto& [key, value] : table.settings.entries()) text += fmt::format("# {}: {}\n", key, value);
  if (table.settings.entries().empty()) {
    const Construction& construction = table.construction;
    text += fmt::format("# family: {}\n", family_name(construction.family));
    if (construction.family == FamilyKind::lattice)
      text += fmt::format("# point-order: {}\n", order_name(construction.lattice.order));
  }
  return text + format_rows(table.construction, table.values);
}

std::string search_command(const Settings& settings) {
  std::string command = "cbsearch search " + shell_word(settings.find("family").value_or(""));
  for (const auto& [key, value] : settings.entries()) {
    if (key != "family") command += " " + flag_name(key) + " " + shell_word(join(split(value, " "), ","));
  }
  return command;
}

}  // namespace cbs
