// Settings are text, keyed by the long flag names. Flags, job files, table headers, checkpoints and messages between
// ranks all carry them in this one form, so there is one parser and one notion of "the same search".
#pragma once

#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

class Settings {
 public:
  using Entry = std::pair<std::string, std::string>;

  Settings() = default;
  Settings(std::initializer_list<Entry> entries) : entries_(entries) {}
  explicit Settings(std::vector<Entry> entries) : entries_(std::move(entries)) {}

  std::optional<std::string> find(std::string_view key) const;
  bool has(std::string_view key) const { return find(key).has_value(); }
  void set(std::string_view key, std::string value);
  void erase(std::string_view key);
  /// Adds those of `defaults` that are not set yet.
  void fill_from(const Settings& defaults);

  const std::vector<Entry>& entries() const { return entries_; }
  bool operator==(const Settings&) const = default;

 private:
  std::vector<Entry> entries_;
};

/// How users type a setting: `-n`, `-s` or `--key`.
std::string flag_name(std::string_view key);

/// Hands settings to the parts that need them. It collects their canonical form, defaults included, and knows which
/// ones nothing asked for.
class SettingsReader {
 public:
  explicit SettingsReader(Settings given) : given_(std::move(given)) {}

  const Settings& given() const { return given_; }
  const Settings& canonical() const { return canonical_; }

  /// Reads without recording; the caller records what it makes of the value.
  std::optional<std::string> take(std::string_view key);
  void record(std::string_view key, std::string value) { canonical_.set(key, std::move(value)); }

  /// These read and record.
  std::string word(std::string_view key, std::string_view fallback);
  u64 count(std::string_view key, u64 fallback, u64 least, u64 most);

  /// A setting that changes nothing is a misunderstanding, so it is refused rather than ignored.
  void refuse_unused(std::string_view context, std::string (*remedy)(std::string_view key) = nullptr) const;

  /// For a value that is legal, but probably a mistake.
  void warn(std::string message) { warnings_.push_back(std::move(message)); }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  Settings given_;
  Settings canonical_;
  std::vector<std::string> warnings_;
  std::set<std::string, std::less<>> taken_;
};

}  // namespace cbs
