// Flags that commands share, and the messages that they print.
#pragma once

#include <CLI/App.hpp>
#include <initializer_list>
#include <map>
#include <string>

#include "results/read/readers.hpp"
#include "search/setting_list.hpp"

namespace cbs {

/// Prints one line to standard error, whatever the message holds.
void print_message(const std::string& message);
/// Each warning once.
void print_warning(const std::string& message);

/// A command's flags, all taken as text. A flag that several commands have is declared here once, so it means the same
/// in each. Settings go on to the layers below; options stay with the command.
class Flags {
 public:
  explicit Flags(CLI::App& command) : command_(command) {}

  /// `names` as CLI11 takes them, ending in the long one, which is the key.
  void add_option(const std::string& names, const std::string& value, const std::string& help,
                  const std::string& group = "Options");
  void add_switch(const std::string& names, const std::string& help, const std::string& group = "Options");
  void add_arguments(const std::string& name, const std::string& help, bool several = false, bool required = true);

  void add_setting(const std::string& names, const std::string& value, const std::string& help,
                   const std::string& group);
  void add_settings(std::initializer_list<SettingGroup> groups);
  void add_criterion() {
    add_settings({SettingGroup::sample, SettingGroup::criterion, SettingGroup::gain, SettingGroup::p_alpha,
                  SettingGroup::variance});
  }
  /// --base and --family.
  void add_source_flags();
  /// The flags of a DrawOptions, and those of a source.
  void add_draw_options(const std::string& randomize_help);
  void add_output();
  /// --threads and --isa.
  void add_compute();

  /// Fills in what the command line left open from a TOML file.
  void read_job_file(const std::string& path);

  /// The command line that they came from, quoted for a shell.
  std::string command_line;

  const std::vector<std::string>& arguments() const { return arguments_; }
  std::optional<std::string> find(const std::string& key) const;
  std::string text(const std::string& key, const std::string& fallback = "") const {
    return find(key).value_or(fallback);
  }
  bool is_set(const std::string& key) const;
  u64 count(const std::string& key, u64 fallback, u64 least, u64 most) const;

  /// The settings that were given, with weights from files read in.
  Settings settings() const;
  /// Also applies --isa.
  size_t threads(size_t fallback) const;
  ReadOptions read_options() const;
  Loaded open(const std::string& source) const { return open_source(source, read_options()); }

  /// What -o is to hold. Only another form of the input may take the input's place.
  enum class Holds { its_input, all_its_rows, measurements, other };
  /// For after the inputs have been read.
  void check_output(Holds holds) const;
  /// The end of a message about a flag that the command does not have.
  std::string suggestion_for(std::string_view name) const;

 private:
  CLI::App& command_;
  std::vector<std::string> arguments_;
  std::map<std::string, std::optional<std::string>> values_;
  std::vector<std::string> setting_keys_;
  mutable std::vector<std::string> inputs_;  // the files read so far
};

}  // namespace cbs
