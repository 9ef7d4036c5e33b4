// Refusals and warnings, and looking up what a user has named.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace cbs {

/// A request that cannot be served as given. Its message is one line that names the cause and the remedy.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

[[noreturn, gnu::cold]] void refuse_with(fmt::string_view message, fmt::format_args arguments);

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  refuse_with(message, fmt::make_format_args(args...));
}

/// Receives remarks that do not stop the work.
using Warn = std::function<void(const std::string&)>;

inline void ignore_warning(const std::string& /*message*/) {}

/// A user's text in quotes, short enough for a message.
std::string quote(std::string_view text);

/// The letter case of a name never matters.
bool same_name(std::string_view a, std::string_view b);

/// The names in a registry, whose entries each have a `name`.
template <class Registry>
std::string names_in(const Registry& registry) {
  std::string names;
  for (const auto& entry : registry) names += (names.empty() ? "" : ", ") + std::string(entry.name);
  return names;
}

template <class Registry>
const auto& find_named(const Registry& registry, std::string_view name, std::string_view kind) {
  for (const auto& entry : registry) {
    if (same_name(entry.name, name)) return entry;
  }
  refuse("unknown {} {}; choose from {}", kind, quote(name), names_in(registry));
}

}  // namespace cbs
