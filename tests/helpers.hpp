// What the C++ tests share.
#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
using Catch::Approx;
#else
#include <catch2/catch.hpp>
#endif

#include <cstdlib>
#include <filesystem>
#include <random>

#include "criteria/measures/projections.hpp"
#include "results/measured_set.hpp"
#include "results/read/base_net.hpp"
#include "results/read/readers.hpp"
#include "search/cbc.hpp"
#include "support/machine/instruction_set.hpp"
#include "support/text/text.hpp"

namespace cbs {

/// From "s=10 n=100 order=2".
inline Settings settings_of(std::string_view text) {
  Settings settings;
  for (const std::string_view item : split(text, " ")) {
    const std::string_view key = item.substr(0, item.find('='));
    const Settings long_names{{"s", "dimensions"}, {"n", "points"}};
    settings.set(long_names.find(key).value_or(std::string(key)), std::string(item.substr(key.size() + 1)));
  }
  return settings;
}

inline MeasuredSet measured_set_of(const std::string& source, std::string_view settings) {
  return {open_source(source).source, settings_of(settings), ignore_warning};
}

inline std::vector<Rational> values_of(const MeasuredSet& measured) {
  return measured.criterion->values(measured.points, 2);
}

/// One point after another.
inline std::vector<double> rows_of(const Source& source, std::string_view settings) {
  const Draw drawn = draw_points(source, settings_of(settings), ignore_warning);
  return point_rows(drawn.points, drawn.first, drawn.count);
}

inline std::vector<double> rows_of(const std::string& source, std::string_view settings) {
  return rows_of(open_source(source).source, settings);
}

inline Table table_of(std::string_view settings, size_t threads = 2) {
  const Plan plan(settings_of(settings), open_net);
  return make_table(plan, search(plan, threads));
}

inline std::vector<u64> factors_of(const Construction& construction) {
  std::vector<u64> factors;
  for (const Coefficients& row : construction.coefficients) factors.push_back(row.front());
  return factors;
}

inline std::string data_path(const std::string& name) { return CBSEARCH_TEST_DATA "/" + name; }

/// Passes if the work is refused as bad input, with these words in the message.
template <class Work>
void check_refusal(Work work, const std::string& words) {
  std::string message = "not refused";
  try {
    work();
  } catch (const InputError& error) {
    message = error.what();
  }
  INFO(message << "\nshould hold: " << words);
  CHECK(message.find(words) != std::string::npos);
}

template <class Check>
void on_every_instruction_set(Check check) {
  for (const std::string& name : instruction_sets()) {
    INFO("instruction set " << name);
    use_instruction_set(name);
    REQUIRE(current_instruction_set() == name);
    check();
  }
  use_instruction_set("auto");
}

/// Seeded choices that are the same with every standard library.
class Dice {
 public:
  explicit Dice(u64 seed) : engine_(seed) {}
  u64 between(u64 least, u64 most) { return least + engine_() % (most - least + 1); }
  double unit() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  std::string one_of(std::initializer_list<const char*> words) { return words.begin()[between(0, words.size() - 1)]; }

 private:
  std::mt19937_64 engine_;
};

class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "cbsearch-test-XXXXXX") {
    REQUIRE(mkdtemp(path_.data()) != nullptr);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

}  // namespace cbs
