#include "search/beam_schedule.hpp"

#include <algorithm>

#include "sequences/point_set.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr size_t kWidestBeam = size_t{1} << 22;

}  // namespace

BeamSchedule::BeamSchedule(SettingsReader& settings, const BeamStage& stage) : stage_(stage) {
  const std::string flag = flag_name(stage.setting);
  const std::string list = settings.take(stage.setting).value_or(std::string(stage.usual_width));
  std::vector<std::string> canonical;
  for (const std::string_view item : split(list)) {
    const size_t at = item.find('@');
    const size_t first = at == std::string_view::npos
                             ? 0
                             : parse_count(item.substr(at + 1), "a dimension in " + flag, 1, kMostDimensions);
    if (widths_.empty() ? first != 0 : first <= widths_.rbegin()->first) {
      refuse("{} takes a width, then any others with increasing dimensions, as in 4096,256@360; not {}", flag,
             quote(list));
    }
    widths_[first] = parse_count(item.substr(0, at), flag, 1, kWidestBeam);
    canonical.push_back(first == 0 ? std::to_string(widths_[0]) : fmt::format("{}@{}", widths_[first], first));
  }
  if (widths_.empty()) refuse("{} takes a width, as in 4096", flag);
  settings.record(stage.setting, join(canonical, " "));
  // Where one path makes a part, there is nothing to choose.
  parts_ = stage.narrowest_part == 1 ? kWidestBeam : settings.count("beam-parts", 8, 1, 4096);
}

BeamShape BeamSchedule::at(size_t j) const {
  const size_t width = std::prev(widths_.upper_bound(j))->second;
  return {width, std::clamp<size_t>(width / stage_.narrowest_part, 1, parts_)};
}

}  // namespace cbs
