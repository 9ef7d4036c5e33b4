// The width of the beam at each coordinate: `4096`, or `4096,256@360,4@1111` to narrow it past those dimensions.
#pragma once

#include <map>

#include "criteria/methods/beaming.hpp"
#include "support/text/settings.hpp"

namespace cbs {

class BeamSchedule {
 public:
  BeamSchedule(SettingsReader& settings, const BeamStage& stage);

  const BeamStage& stage() const { return stage_; }
  BeamShape at(size_t j) const;

 private:
  std::map<size_t, size_t> widths_;  // by the first coordinate that has it
  size_t parts_;
  BeamStage stage_;
};

}  // namespace cbs
