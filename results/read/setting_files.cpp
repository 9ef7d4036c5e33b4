// Weights and nets that a setting takes from a file.
#include <filesystem>

#include "results/read/base_net.hpp"
#include "results/read/readers.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Replaces each part that names a file by the numbers in it, so that tables and other ranks need no file.
std::string with_weight_files(const std::string& text, const ReadOptions& options) {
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

}  // namespace

Settings settings_as_typed(const Settings& typed, const ReadOptions& options) {
  Settings settings;
  for (const auto& [key, value] : typed.entries())
    settings.set(key, lowercase(key.ends_with("weights") ? with_weight_files(value, options) : value));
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
