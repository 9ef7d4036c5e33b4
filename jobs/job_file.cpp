#include "jobs/job_file.hpp"

#include <toml++/toml.h>

#include <list>

#include "results/read/document.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class JobKeys {
 public:
  explicit JobKeys(std::string path) : path_(std::move(path)) {}

  void add(std::string_view name, std::string value) {
    std::string key = lowercase(name);
    std::ranges::replace(key, '_', '-');
    key = Settings{{"s", "dimensions"}, {"n", "points"}, {"o", "output"}}.find(key).value_or(key);
    if (settings_.has(key)) refuse("{} sets {} twice; keep one", path_, key);
    settings_.set(key, std::move(value));
  }

  /// A table only groups keys, so one of another name would suggest a meaning that it does not have.
  void require_known_table(std::string_view name) const {
    for (const std::string_view known : {"search", "cbsearch", "job", "default", "points", "criterion", "options"}) {
      if (same_name(name, known)) return;
    }
    refuse("{}: the table [{}] is unknown; put the keys at the top, or under [search] or [job]", path_, name);
  }

  const Settings& settings() const { return settings_; }

 private:
  std::string path_;
  Settings settings_;
};

std::string toml_value_text(const toml::node& node, const std::string& path) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
  if (const auto* time = node.as_time())
    return fmt::format("{}:{}:{}", time->get().hour, time->get().minute, time->get().second);
  if (!node.is_array())
    refuse("{}, line {}: a value should be text, a number, a time or a list of them", path, node.source().begin.line);
  std::vector<std::string> items;
  for (const toml::node& item : *node.as_array()) items.push_back(toml_value_text(item, path));
  return join(items, ", ");
}

void add_toml_table(const toml::table& table, const std::string& path, JobKeys& keys) {
  for (const auto& [name, node] : table) {
    if (node.is_table() || node.is_array_of_tables()) keys.require_known_table(name.str());
    if (node.is_table()) {
      add_toml_table(*node.as_table(), path, keys);
    } else {
      keys.add(name.str(), toml_value_text(node, path));
    }
  }
}

/// The lines without comments, quotes and the brackets of lists, a list of several lines being joined.
std::vector<Line> loose_statements(const Document& document, std::list<std::string>& texts) {
  std::vector<Line> statements;
  std::string text;
  int open_brackets = 0;
  for (const Line& line : document.lines()) {
    char quoted_by = 0;
    for (const char c : trim(line.text)) {
      if (quoted_by == 0 && (c == '#' || (c == ';' && text.empty()))) break;
      if ((c == '"' || c == '\'') && (quoted_by == 0 || quoted_by == c)) {
        quoted_by = quoted_by == 0 ? c : '\0';
      } else if (quoted_by == 0 && (c == '[' || c == ']') && text.find('=') != std::string::npos) {
        open_brackets += c == '[' ? 1 : -1;
      } else {
        text += c;
      }
    }
    if (quoted_by != 0) document.refuse_at(line.number, "a quote is not closed");
    if (open_brackets == 0 && !text.empty())
      statements.push_back({line.number, trim(texts.emplace_back(std::exchange(text, "")))});
  }
  if (open_brackets != 0) refuse("{}: a bracket is not closed", document.name());
  return statements;
}

Settings read_loosely(const Document& document) {
  JobKeys keys(document.name());
  std::list<std::string> texts;
  for (const Line& statement : loose_statements(document, texts)) {
    const std::string_view text = statement.text;
    const size_t equals = text.find('=');
    if (text.starts_with('[') && text.ends_with(']')) {
      keys.require_known_table(trim(text.substr(1, text.size() - 2)));
    } else if (equals == std::string_view::npos) {
      keys.add(text, "true");
    } else {
      keys.add(trim(text.substr(0, equals)), join(split(trim(text.substr(equals + 1)), ","), ","));
    }
  }
  return keys.settings();
}

}  // namespace

Settings read_job_file(const std::string& path, const Warn& warn) {
  const Document document(path, read_bytes(path));
  try {
    JobKeys keys(path);
    add_toml_table(toml::parse(document.text()), path, keys);
    return keys.settings();
  } catch (const toml::parse_error& error) {
    Settings settings = read_loosely(document);
    warn(fmt::format("{}, line {}, is not valid TOML ({}), so the file is read as lines of key = value", path,
                     error.source().begin.line, error.description()));
    return settings;
  }
}

}  // namespace cbs
