// The stages that will run, in words. Each line is for the dimensions that share them.
#pragma once

#include "search/plan.hpp"

namespace cbs {

std::vector<std::string> explain_search(const Plan& plan);
std::vector<std::string> explain_values(const Criterion& criterion, const PointSet& points);

}  // namespace cbs
