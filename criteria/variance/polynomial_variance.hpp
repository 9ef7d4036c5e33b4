// `variance` for a search of polynomial lattices. A profile's variance is a merit with a digital kernel, so the fast
// CBC values all generators at once.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/variance_settings.hpp"

namespace cbs {

std::unique_ptr<Criterion> polynomial_variance_criterion(const VarianceSettings& settings, const Sample& sample);

}  // namespace cbs
