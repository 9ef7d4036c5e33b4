#include "support/text/settings.hpp"

#include <algorithm>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {

std::optional<std::string> Settings::find(std::string_view key) const {
  const auto found = std::ranges::find(entries_, key, &Entry::first);
  if (found == entries_.end()) return std::nullopt;
  return found->second;
}

void Settings::set(std::string_view key, std::string value) {
  const auto found = std::ranges::find(entries_, key, &Entry::first);
  if (found == entries_.end()) {
    entries_.emplace_back(key, std::move(value));
  } else {
    found->second = std::move(value);
  }
}

void Settings::erase(std::string_view key) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.first == key; });
}

void Settings::fill_from(const Settings& defaults) {
  for (const Entry& entry : defaults.entries_) {
    if (!has(entry.first)) entries_.push_back(entry);
  }
}

std::string flag_name(std::string_view key) {
  if (key == "points") return "-n";
  if (key == "dimensions") return "-s";
  return "--" + std::string(key);
}

std::optional<std::string> SettingsReader::take(std::string_view key) {
  taken_.emplace(key);
  return given_.find(key);
}

std::string SettingsReader::word(std::string_view key, std::string_view fallback) {
  std::string value = take(key).value_or(std::string(fallback));
  record(key, value);
  return value;
}

u64 SettingsReader::count(std::string_view key, u64 fallback, u64 least, u64 most) {
  const auto text = take(key);
  const u64 value = text ? parse_count(*text, flag_name(key), least, most) : fallback;
  record(key, std::to_string(value));
  return value;
}

void SettingsReader::refuse_unused(std::string_view context, std::string (*remedy)(std::string_view key)) const {
  for (const auto& entry : given_.entries()) {
    if (taken_.contains(entry.first)) continue;
    refuse("{} does not apply to {}; {}", flag_name(entry.first), context,
           remedy != nullptr ? remedy(entry.first) : "leave it out");
  }
}

}  // namespace cbs
