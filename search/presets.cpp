#include "search/presets.hpp"

#include <bit>

#include "search/plan.hpp"
#include "search/setting_list.hpp"
#include "sequences/families/sobol.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Joe and Kuo's coordinates up to degree 5, whose triples a search one coordinate at a time does not match.
constexpr size_t kJoeKuoKept = 13;

Settings dong_lemieux(const Settings& given, std::string_view /*family*/) {
  Settings own{{"criterion", "max"}, {"dimensions", "120"}, {"points", "1000"}, {"start", "1"}, {"inherit", "true"}};
  if (!given.has("window")) own.fill_from({{"window", "8"}, {"narrow-window", "5@120"}});
  return own;
}

/// Those of halton:gain, faure:53, lattice:tent and sobol:gain.
Settings low_variance(const Settings& given, std::string_view family) {
  if (family == "lattice") {
    Settings own{{"criterion", "p-alpha"}, {"points", "2^10..2^20"}};
    if (!given.has("weights") && !given.has("alpha"))
      own.set("profiles",
              "2:0.0001 2:0.003:dimensions=360 2:0.03/j:dimensions=360 4:0.0003:points=4096:dimensions=360");
    return own;
  }
  if (family == "sobol") {
    Settings own{
        {"criterion", "variance"}, {"points", "2^8..2^20"}, {"beam", "262144 65536@32 16384@128 2048@360 64@1111"}};
    if (given.has("family") && given.has("dimensions") && !given.has(kKeptRows)) {
      const size_t kept =
          std::min<size_t>(parse_count(given.find("dimensions").value_or(""), "-s", 1, kMostDimensions), kJoeKuoKept);
      own.fill_from({{std::string(kKeptCount), std::to_string(kept)},
                     {std::string(kKeptRows), kept_rows_text(joe_kuo_numbers(kept).coefficients)}});
    }
    return own;
  }
  if (family == "polynomial" && given.has("family")) return {{"criterion", "variance"}};
  if (family == "scramble") return {{"criterion", "shift-variance"}, {"points", "2^6..2^20"}, {"net", "sobol:long"}};
  Settings own{{"criterion", "gain"}, {"points", "1000..30000"}, {"gain-levels", "12 3"}, {"depth-weight", "0.7"}};
  if (!given.has("order")) own.set("order-weights", "1 0.002");
  if (family == "faure") own.set("matrix", "toeplitz");
  return own;
}

/// A range stands for every size in it that the family has, whether or not doubling leads to its end.
std::string sizes_throughout(const std::string& text, std::string_view family) {
  const size_t dots = text.find("..");
  if (dots == std::string::npos || split(text).size() > 1) return text;
  const u64 low = parse_count(text.substr(0, dots), "-n", 2, kIndexLimit);
  const u64 high = parse_count(text.substr(dots + 2), "-n", low, kIndexLimit);
  if (family != "lattice" && family != "sobol" && family != "scramble") return join(spread_sizes(low, high), " ");
  return text.find('^') < dots && !text.starts_with("10^")
             ? text
             : fmt::format("{}..{}", std::bit_floor(low), std::bit_ceil(high));
}

struct Preset {
  std::string_view name;
  Settings (*settings)(const Settings& given, std::string_view family);
};

constexpr std::array kPresets{Preset{"dong-lemieux", dong_lemieux}, Preset{"low-variance", low_variance}};

}  // namespace

Settings expand_preset(Settings given, std::string_view family) {
  const auto name = given.find("preset");
  if (!name) return given;
  const Preset& preset = find_named(kPresets, *name, "preset");
  const std::string own_family = given.find("family").value_or(std::string(family));
  const Settings own = preset.settings(given, own_family);
  if (given.has("criterion") && given.find("criterion") != own.find("criterion")) {
    refuse("the preset {} has a criterion of its own; leave out --criterion or --preset", preset.name);
  }
  for (const auto& [key, value] : own.entries()) {
    const SettingInfo* info = find_setting(key);
    if (given.has("family") || (info != nullptr && info->group != SettingGroup::search))
      given.fill_from({{key, value}});
  }
  if (preset.settings == low_variance)
    given.set("points", sizes_throughout(given.find("points").value_or(""), own_family));
  return given;
}

void blaming_preset(const Settings& given, std::string_view family, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    if (!given.has("preset")) throw;
    const std::string message = error.what();
    const Settings expanded = expand_preset(given, family);
    for (const auto& entry : expanded.entries()) {
      const std::string flag = flag_name(entry.first) + " ";
      if (!given.has(entry.first) && flag.starts_with("--") && message.starts_with(flag))
        refuse("--preset {} {}", given.find("preset").value_or(""), message.substr(flag.size()));
    }
    throw;
  }
}

}  // namespace cbs
