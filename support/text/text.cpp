#include "support/text/text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "support/numbers/portable_math.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// value * base^exponent, saturating just past 2^64.
u128 saturating_scale(u128 value, u64 base, u64 exponent) {
  for (u64 i = 0; i < std::min<u64>(exponent, 65) && value < kTwoTo64; ++i) value *= base;
  return std::min(value, kTwoTo64);
}

std::optional<u128> to_count(std::string_view text) {
  if (const size_t caret = text.find('^'); caret != std::string_view::npos) {
    const auto base = to_integer(text.substr(0, caret));
    const auto exponent = to_integer(text.substr(caret + 1));
    if (!base || !exponent) return std::nullopt;
    return saturating_scale(1, *base, *exponent);
  }
  if (const auto integer = to_integer(text)) return *integer;
  const auto real = to_real(text);
  if (!real || !(*real >= 0) || *real != std::floor(*real)) return std::nullopt;
  // Past 2^53 a double no longer says which integer was meant.
  return *real > 0x1p53 ? kTwoTo64 : static_cast<u128>(*real);
}

void append_range(std::string_view text, size_t dots, u64 least, u64 most, std::vector<u64>& sizes) {
  const std::string_view low = text.substr(0, dots);
  const u64 last = parse_count(text.substr(dots + 2), "-n", least, most);
  u128 size = parse_count(low, "-n", least, most);
  const size_t caret = low.find('^');
  const u64 ratio = caret == std::string_view::npos ? 2 : parse_count(low.substr(0, caret), "-n", 2, most);
  const auto first = static_cast<u64>(size);
  if (caret == std::string_view::npos && first > 0 && first < last &&
      (last % first != 0 || !is_power_of(2, last / first))) {
    std::ranges::copy(spread_sizes(first, last), std::back_inserter(sizes));
    return;
  }
  for (; size < last; size *= ratio) sizes.push_back(static_cast<u64>(size));
  if (size != last) refuse("-n {}: multiplying by {} does not lead from the first size to the last", text, ratio);
  sizes.push_back(last);
}

std::optional<double> to_seconds(std::string_view text) {
  if (const auto plain = to_real(text)) return plain;
  if (const size_t dash = text.find('-'); dash != std::string_view::npos) {
    std::vector<std::string_view> clock = split(text.substr(dash + 1), ":");
    if (clock.empty() || clock.size() > 3 || text.rfind('-') != dash) return std::nullopt;
    clock.resize(3, "0");
    return to_seconds(fmt::format("{}d{}h{}m{}s", text.substr(0, dash), clock[0], clock[1], clock[2]));
  }
  if (const auto clock = split(text, ":"); clock.size() == 2 || clock.size() == 3) {
    return to_seconds(fmt::format("{}h{}m{}s", clock.size() == 3 ? clock[0] : "0", clock.end()[-2], clock.back()));
  }
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits{
      {{"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}}};
  constexpr std::string_view kDigits = "0123456789.";
  double seconds = 0;
  while (!text.empty()) {
    const size_t unit_begin = std::min(text.find_first_not_of(kDigits), text.size());
    const size_t unit_end = std::min(text.find_first_of(kDigits, unit_begin), text.size());
    const auto amount = to_real(text.substr(0, unit_begin));
    const auto* unit =
        std::ranges::find(kUnits, text.substr(unit_begin, unit_end - unit_begin), &decltype(kUnits)::value_type::first);
    if (!amount || unit == kUnits.end()) return std::nullopt;
    seconds += *amount * unit->second;
    text.remove_prefix(unit_end);
  }
  return seconds;
}

/// 16384 for `16,384`, `16 384` or `16.384`.
std::optional<std::string> without_thousands_marks(std::string_view text) {
  const std::vector<std::string_view> groups = split(text, ", .'_");
  const bool marked = groups.size() > 1 && groups.front().size() <= 3 &&
                      text.size() + 3 == groups.front().size() + 4 * groups.size() - 1;
  if (!marked || !std::ranges::all_of(groups, [](auto group) { return group.size() <= 3 && to_integer(group); }))
    return std::nullopt;
  return join(groups, "");
}

template <class Number>
std::optional<Number> whole_text_as(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return value;
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (size_t begin = 0; begin < text.size();) {
    const size_t end = std::min(text.find_first_of(separators, begin), text.size());
    if (end > begin) pieces.push_back(text.substr(begin, end - begin));
    begin = end + 1;
  }
  return pieces;
}

std::optional<u64> to_integer(std::string_view text) { return whole_text_as<u64>(text); }

std::optional<double> to_real(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  return whole_text_as<double>(text);
}

u64 parse_count(std::string_view text, std::string_view what, u64 least, u64 most) {
  const auto count = to_count(trim(text));
  if (const auto joined = count ? std::nullopt : without_thousands_marks(trim(text)))
    refuse("{} must be a whole number without marks between its thousands; write {}", what, *joined);
  if (!count) refuse("{} must be a whole number such as 1024, 2^10 or 1e3, not {}", what, quote(text));
  if (*count < least) refuse("{} must be at least {}, not {}", what, least, quote(text));
  if (*count > most) refuse("{} must be at most {}, not {}", what, most, quote(text));
  return static_cast<u64>(*count);
}

double parse_real(std::string_view text, std::string_view what) {
  const auto value = to_real(trim(text));
  if (!value || !std::isfinite(*value)) refuse("{} must be a number, not {}", what, quote(text));
  return *value;
}

bool parse_switch(std::string_view text, std::string_view what) {
  const std::string word = lowercase(text);
  const bool yes = word == "true" || word == "yes" || word == "on" || word == "1";
  if (!yes && word != "false" && word != "no" && word != "off" && word != "0")
    refuse("{} must be true or false, not {}", what, quote(text));
  return yes;
}

std::vector<u64> spread_sizes(u64 low, u64 high) {
  constexpr double kMostSteps = 127;
  const double span = portable_log(static_cast<double>(high) / static_cast<double>(low));
  const auto steps = static_cast<int>(std::clamp(std::round(span / portable_log(1.075)), 1.0, kMostSteps));
  std::vector<u64> sizes;
  sizes.reserve(static_cast<size_t>(steps) + 1);
  for (int i = 0; i < steps; ++i)
    sizes.push_back(static_cast<u64>(std::round(static_cast<double>(low) * portable_exp(span * i / steps))));
  sizes.push_back(high);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

std::vector<u64> parse_sizes(std::string_view text, u64 least, u64 most) {
  std::vector<u64> sizes;
  for (const std::string_view item : split(text)) {
    if (const auto joined = without_thousands_marks(trim(text)); joined && to_integer(item).value_or(least) < least) {
      refuse("-n {} is a list of sizes, since a comma or space parts them, and {} is too few; for one size write {}",
             trim(text), item, *joined);
    }
    if (const size_t dots = item.find(".."); dots != std::string_view::npos) {
      append_range(item, dots, least, most, sizes);
    } else {
      sizes.push_back(parse_count(item, "-n", least, most));
    }
  }
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  if (sizes.empty() || sizes.size() > kMostSizes) refuse("-n takes from 1 to {} sizes", kMostSizes);
  return sizes;
}

std::optional<std::string> thousands_warning(std::string_view text) {
  const auto joined = without_thousands_marks(trim(text));
  const std::vector<std::string_view> items = split(text);
  if (!joined) return std::nullopt;
  return fmt::format("-n {} is read as the size{} {}; for one size of {} points, write -n {}", trim(text),
                     items.size() > 1 ? "s" : "", join(items, " and "), *joined, *joined);
}

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost.back().back();
}

double parse_duration(std::string_view text, std::string_view what) {
  const auto seconds = to_seconds(lowercase(trim(text)));
  if (!seconds || !(*seconds > 0 && *seconds < 1e9)) {
    refuse("{} must be a positive time such as 90s, 15m, 3h, 02:30:00 or 1-00:00:00, not {}", what, quote(text));
  }
  return *seconds;
}

}  // namespace cbs
