// A table as JSON.
#include <nlohmann/json.hpp>

#include "results/write/export.hpp"

namespace cbs {

std::string format_json(const Table& table) {
  const Construction& construction = table.construction;
  nlohmann::ordered_json json{{std::string(kTableKey), kTableVersion}, {"family", construction.family->traits.name}};
  const Settings notes = construction.family->notes(construction);
  for (const auto& [key, value] : notes.entries())
    if (!table.settings.has(key)) json[key] = value;
  json["settings"] = nlohmann::ordered_json::object();
  for (const auto& [key, value] : table.settings.entries()) json["settings"][key] = value;
  nlohmann::ordered_json& columns = json["columns"];
  const size_t width = widest_row(construction);
  for (size_t j = 0; j < construction.coefficients.size(); ++j) {
    const Coefficients& row = construction.coefficients[j];
    columns["dimension"].push_back(j + 1);
    columns["base"].push_back(construction.base(j));
    columns[column_name(construction, 0)].push_back(row.front());
    if (!table.values.empty()) columns["value"].push_back(table.values[j]);
    for (size_t slot = 1; slot < width; ++slot)
      columns[column_name(construction, slot)].push_back(slot < row.size() ? row[slot] : 0);
  }
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace cbs
