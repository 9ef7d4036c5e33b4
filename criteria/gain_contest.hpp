#pragma once

#include "criteria/gain.hpp"

namespace cbs {

std::unique_ptr<Assessor> gain_assessor(const GainSettings& settings);

/// The memory that the Walsh functions of the last coordinate's company take.
double walsh_bank_bytes(const GainSettings& settings);

}  // namespace cbs
