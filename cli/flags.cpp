#include "cli/flags.hpp"

#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>
#include <filesystem>
#include <set>

#include "jobs/job_file.hpp"
#include "jobs/worker.hpp"
#include "results/write/output.hpp"
#include "sequences/triangles/triangle_maps.hpp"
#include "support/machine/instruction_set.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

std::string key_of(const std::string& names) { return names.substr(names.rfind("--") + 2); }

}  // namespace

void print_message(const std::string& message) {
  std::string line = "cbsearch: " + message;
  std::ranges::replace_if(
      line, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  std::fputs((line + "\n").c_str(), stderr);
}

void print_warning(const std::string& message) {
  static std::set<std::string> printed;
  if (printed.insert(message).second) print_message("warning: " + message);
}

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

void Flags::add_switch(const std::string& names, const std::string& help, const std::string& group) {
  std::optional<std::string>& slot = values_[key_of(names)];
  command_
      .add_flag_callback(
          names, [&slot] { slot = "true"; }, help)
      ->group(group);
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
  add_option("--family", "NAME", "What a bare list of numbers holds: halton, faure, lattice or matrices", "Source");
  add_option("--bit-order", "ORDER",
             "Of bare matrices: the first digit is in the low or the high bit, or they are Sobol's m [by their ranks]",
             "Source");
  add_option("--set", "K", "Which of a file's point sets to take: its number from 1, or its name in a .npz [the first]",
             "Source");
  add_switch("--transpose", "The file has one point, or one matrix, per column", "Source");
}

void Flags::add_draw_options(const std::string& randomize_help) {
  add_source_flags();
  add_setting("--randomize", "NAME", randomize_help, "Source");
  add_setting("--seed", "S", "Seed of all randomness [0]", "Source");
  add_setting("--scramble-base", "B", "Scramble digits in this base [each coordinate's own]", "Source");
  add_setting("--fold", "NAME", "Fold a digital net: reflection, box or monomial; -n counts the folded points",
              "Source");
  add_switch("--tent", "Apply 1 - |2x - 1| last, which suits smooth integrands that are not periodic", "Source");
  setting_keys_.emplace_back("tent");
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
  inputs_.push_back(path);
  std::vector<std::string> warnings;
  const Settings file = cbs::read_job_file(path, [&](const std::string& warning) { warnings.push_back(warning); });
  for (const auto& [key, value] : file.entries()) {
    if (key == "family") {
      if (arguments_.empty()) arguments_ = {value};
    } else if (!values_.contains(key) || key == "config") {
      refuse("{}: {} is not a setting; the keys are the long flags of 'cbsearch search --help'{}", path, quote(key),
             suggestion_for(key));
    } else if (!values_[key]) {
      values_[key] = value;
    }
  }
  std::ranges::for_each(warnings, print_warning);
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
    if (const auto value = find(key)) settings.set(key, *value);
  }
  return settings_as_typed(settings, read_options());
}

size_t Flags::threads(size_t fallback) const {
  choose_instruction_set(text("isa"));
  return count("threads", fallback, 1, kMostThreads);
}

ReadOptions Flags::read_options() const {
  const auto own = [&](const std::string& key) { return values_.contains(key) ? find(key) : std::nullopt; };
  ReadOptions options{nullptr, print_warning};
  const auto family = own("family");
  options.matrices = same_name(family.value_or(""), "matrices");
  if (family && !options.matrices) options.family = &family_named(*family);
  options.set = own("set");
  options.bit_order = own("bit-order");
  if (own("threads")) options.threads = threads(0);
  options.transpose = own("transpose").has_value();
  options.reading = [this](const std::string& path) { inputs_.push_back(path == "-" ? "/dev/stdin" : path); };
  return options;
}

void Flags::check_output(Holds holds) const {
  const std::string output = text("output");
  std::error_code ignored;
  const auto same_file = [&](const std::string& input) { return std::filesystem::equivalent(input, output, ignored); };
  // A flag that picks or changes anything makes it less than its input.
  const auto is_given = [&](const std::string& key) { return values_.contains(key) && find(key); };
  if (holds == Holds::its_input &&
      (is_given("set") || is_given("normal") || std::ranges::any_of(setting_keys_, is_given)))
    holds = Holds::other;
  if (holds != Holds::its_input && holds != Holds::all_its_rows && names_plain_file(output) &&
      std::ranges::any_of(inputs_, same_file)) {
    refuse("-o {} would replace a file that this command reads; choose another name", output);
  }
  const std::string extension = extension_of(output);
  if (holds == Holds::measurements && std::ranges::count(split(".json .npy .npz .xlsx .tex .html"), extension) > 0) {
    print_warning(fmt::format("{} is written as CSV, whatever its extension", output));
  }
}

std::string Flags::suggestion_for(std::string_view name) const {
  const std::string typed = lowercase(name.substr(0, 40));
  if (typed == "s" || typed == "n" || typed == "o") return "; did you mean -" + typed + "?";
  if (const auto remedy = remedy_for_habit(typed); remedy && values_.contains("start")) return "; " + *remedy;
  std::string nearest;
  size_t least = typed.size() / 3 + 2;
  for (const auto& entry : values_) {
    const bool begins_alike =
        typed.size() > 2 && (entry.first.starts_with(typed.substr(0, std::max<size_t>(typed.size() - 1, 3))) ||
                             typed.starts_with(entry.first));
    const size_t distance = std::min(edit_distance(typed, entry.first), begins_alike ? 2 : least);
    if (distance < least) std::tie(least, nearest) = std::tie(distance, entry.first);
  }
  return nearest.empty() ? "" : "; did you mean --" + nearest + "?";
}

}  // namespace cbs
