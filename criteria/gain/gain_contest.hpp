// The search side of the criterion `gain`.
#pragma once

#include "criteria/gain/gain.hpp"

namespace cbs {

std::unique_ptr<Racer> gain_racer(const GainSettings& settings);

/// The memory that the Walsh functions of the last coordinate's neighbours take.
double walsh_bank_bytes(const GainSettings& settings);

std::string gain_stages(const OpenCoordinate& open, const GainSettings& settings);

}  // namespace cbs
