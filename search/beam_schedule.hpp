// The width of the beam at each coordinate: `4096`, or `4096,256@360,4@1111` to narrow it past those dimensions.
#pragma once

#include <map>

#include "criteria/beam_shape.hpp"
#include "support/text/settings.hpp"

namespace cbs {

class BeamSchedule {
 public:
  explicit BeamSchedule(SettingsReader& settings);
  BeamShape at(size_t j) const;

 private:
  std::map<size_t, size_t> widths_;  // by the first coordinate that has it
  size_t parts_;
};

}  // namespace cbs
