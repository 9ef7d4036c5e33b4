#include "cli/flags.hpp"

#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>
#include <filesystem>
#include <sstream>

#include "jobs/worker.hpp"
#include "sequences/triangles/triangle_maps.hpp"
#include "support/instruction_set.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

std::string key_of(const std::string& names) { return names.substr(names.rfind("--") + 2); }

/// Replaces each part that names a file by the numbers in it, so that tables and other ranks need no file.
std::string with_weight_files(const std::string& text) {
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
    const Document document(path, read_bytes(path));
    const Spreadsheet sheet = read_spreadsheet(document, print_warning);
    if (sheet.columns.size() > 1 && sheet.lines.size() > 1)
      refuse("{} should hold one row or one column of weights", path);
    std::vector<std::string> weights;
    for (const std::vector<double>& column : sheet.columns) {
      for (const double weight : column) weights.push_back(fmt::format("{}", weight));
    }
    parts.push_back(join(weights, ","));
  }
  return join(parts, ":");
}

/// CLI11 2.1 keeps a comment that follows a quoted value, and knows no arrays over several lines.
std::string plain_toml(const Document& document) {
  std::string text;
  int open_brackets = 0;
  for (const Line& line : document.lines()) {
    char quoted_by = 0;
    for (const char c : trim(line.text)) {
      if (quoted_by == 0 && c == '#') break;
      if ((c == '"' || c == '\'') && (quoted_by == 0 || quoted_by == c)) quoted_by = quoted_by == 0 ? c : '\0';
      if (quoted_by == 0 && (c == '[' || c == ']')) open_brackets += c == '[' ? 1 : -1;
      text += c;
    }
    if (quoted_by != 0) document.refuse_at(line.number, "a quote is not closed");
    if (open_brackets == 0) text += '\n';
  }
  if (open_brackets != 0) refuse("{}: a bracket is not closed", document.name());
  return text;
}

}  // namespace

void print_message(const std::string& message) {
  std::string line = "cbsearch: " + message;
  std::ranges::replace_if(
      line, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  std::fputs((line + "\n").c_str(), stderr);
}

void print_warning(const std::string& message) { print_message("warning: " + message); }

void Flags::add_option(const std::string& names, const std::string& value, const std::string& help,
                       const std::string& group) {
  std::optional<std::string>& slot = values_[key_of(names)];
  command_
      .add_option_function<std::string>(
          names, [&slot](const std::string& text) { slot = text; }, help)
      ->type_name(value)
      ->group(group)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void Flags::add_switch(const std::string& names, const std::string& help) {
  std::optional<std::string>& slot = values_[key_of(names)];
  command_.add_flag_callback(
      names, [&slot] { slot = "true"; }, help);
}

void Flags::add_arguments(const std::string& name, const std::string& help, bool several, bool required) {
  const auto keep = [this](const CLI::results_t& given) {
    arguments_ = given;
    return true;
  };
  CLI::Option* option = command_.add_option(name, keep, help)->required(required)->type_name("");
  if (several) option->expected(1, -1)->allow_extra_args();
}

void Flags::add_setting(const std::string& names, const std::string& value, const std::string& help,
                        const std::string& group) {
  add_option(names, value, help, group);
  setting_keys_.push_back(key_of(names));
}

void Flags::add_settings(std::initializer_list<SettingGroup> groups) {
  constexpr std::array kTitles{"Points", "Criterion", "Criterion gain", "Criterion p-alpha", "Criterion variance",
                               "Search"};
  for (const SettingInfo& info : kSettingList) {
    if (std::ranges::find(groups, info.group) == groups.end()) continue;
    const std::string long_name = "--" + std::string(info.name);
    const std::string typed = flag_name(info.name);
    add_setting(typed == long_name ? long_name : fmt::format("{},{}", typed, long_name), std::string(info.value),
                std::string(info.help), kTitles.at(static_cast<size_t>(info.group)));
  }
}

void Flags::add_source_flags() {
  add_setting("--base", "B", "The base of faure, grid, stratified or triangle:rank2", "Source");
  add_option("--family", "NAME", "What a bare list of numbers holds: halton, faure or lattice", "Source");
}

void Flags::add_draw_options(const std::string& randomize_help) {
  add_source_flags();
  add_setting("--randomize", "NAME", randomize_help, "Source");
  add_setting("--seed", "S", "Seed of all randomness [0]", "Source");
  add_setting("--scramble-base", "B", "Scramble digits in this base [each coordinate's own]", "Source");
  add_setting("--fold", "NAME", "Fold a digital net: reflection, box or monomial; -n counts the folded points",
              "Source");
  add_setting("--pad", "D", "Take D coordinates from the source, and the rest at random", "Source");
  add_setting("--supercube", "D", "Latin supercube sampling, in groups of D coordinates", "Source");
  add_setting("--map", "NAME", "From the square to the triangle: " + triangle_map_names() + " [root]", "Source");
  add_setting("--triangle", "CORNERS", "x1,y1,x2,y2,x3,y3 [0,0,0,1,1,0]", "Source");
}

void Flags::add_output() { add_option("-o,--output", "FILE", "Write here, whole or not at all [standard output]"); }

void Flags::add_compute() {
  add_option("--threads", "T", "Threads in each process [its share of the cores]");
  add_option("--isa", "NAME",
             "Force an instruction set, as CBSEARCH_ISA does: " + join(instruction_sets(), ", ") + " [auto]");
}

void Flags::read_job_file(const std::string& path) {
  const Document document(path, read_bytes(path));
  std::istringstream text(plain_toml(document));
  Settings seen;
  for (const CLI::ConfigItem& item : CLI::ConfigTOML().from_config(text)) {
    if (item.name == "++" || item.name == "--") continue;  // CLI11's marks around a section
    std::string key = lowercase(item.name);
    std::ranges::replace(key, '_', '-');
    key = Settings{{"s", "dimensions"}, {"n", "points"}, {"o", "output"}}.find(key).value_or(key);
    const std::string value = join(split(join(item.inputs, ","), ","), ",");
    if (seen.has(key)) refuse("{} sets {} twice; keep one", path, key);
    seen.set(key, value);
    if (key == "family") {
      if (arguments_.empty()) arguments_ = {value};
    } else if (!values_.contains(key) || key == "config") {
      refuse("{}: {} is not a setting; the keys are the long flags of 'cbsearch search --help'", path,
             quote(item.name));
    } else if (!values_[key]) {
      values_[key] = value;
    }
  }
}

std::optional<std::string> Flags::find(const std::string& key) const { return values_.at(key); }

bool Flags::is_set(const std::string& key) const { return parse_switch(text(key, "false"), flag_name(key)); }

u64 Flags::count(const std::string& key, u64 fallback, u64 least, u64 most) const {
  const auto value = find(key);
  return value ? parse_count(*value, flag_name(key), least, most) : fallback;
}

Settings Flags::settings() const {
  Settings settings;
  for (const std::string& key : setting_keys_) {
    if (const auto value = find(key)) settings.set(key, key.ends_with("weights") ? with_weight_files(*value) : *value);
  }
  return settings;
}

size_t Flags::threads(size_t fallback) const {
  choose_instruction_set(text("isa"));
  return count("threads", fallback, 1, kMostThreads);
}

Loaded Flags::open(const std::string& source) const {
  const auto family = values_.contains("family") ? find("family") : std::nullopt;
  return open_source(source, {family ? &family_named(*family) : nullptr, print_warning});
}

}  // namespace cbs
