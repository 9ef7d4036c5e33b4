// Numbers and lists as users type them. `what` names the flag or place, for the message of an InputError.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/numbers/integers.hpp"

namespace cbs {

inline constexpr size_t kMostSizes = 256;

std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);

/// The non-empty pieces between any of the separators.
std::vector<std::string_view> split(std::string_view text, std::string_view separators = ", \t");

template <class Range>
std::string join(const Range& items, std::string_view separator) {
  std::string text;
  bool first = true;
  for (const auto& item : items) {
    if (!first) text += separator;
    first = false;
    if constexpr (requires { std::to_string(item); }) {
      text += std::to_string(item);
    } else {
      text += item;
    }
  }
  return text;
}

/// Plain decimal digits only.
std::optional<u64> to_integer(std::string_view text);
/// Accepts "nan" and "inf" too, so that callers can name them.
std::optional<double> to_real(std::string_view text);

/// `1024`, `2^10` or `1e3`, within [least, most].
u64 parse_count(std::string_view text, std::string_view what, u64 least, u64 most);
double parse_real(std::string_view text, std::string_view what);
bool parse_switch(std::string_view text, std::string_view what);

/// From low to high, evenly in log n and about 7.5% apart, so that no size in between is neglected.
std::vector<u64> spread_sizes(u64 low, u64 high);

/// Counts and ranges, in increasing order. `3^2..3^5` multiplies by its base. A range without one doubles if that leads
/// to its end, and is spread otherwise.
std::vector<u64> parse_sizes(std::string_view text, u64 least, u64 most);

/// For a list of sizes that looks like one number with its thousands marked, as 16,384 does.
std::optional<std::string> thousands_warning(std::string_view text);

/// The fewest letters to add, drop, change or swap to make one word the other.
size_t edit_distance(std::string_view a, std::string_view b);

/// `90`, `90s`, `15m`, `3h`, `2d`, `1h30m`, `500ms`, or Slurm's `mm:ss`, `hh:mm:ss` and `d-hh[:mm[:ss]]`, in seconds.
double parse_duration(std::string_view text, std::string_view what);

}  // namespace cbs
