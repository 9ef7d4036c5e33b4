// The criterion `variance` past the sizes that transforms can afford. A coordinate's first columns are chosen by those
// transforms, and its later ones from the dual. Its value is the mean of LightModel::value over the later sizes.
#pragma once

#include "criteria/criterion.hpp"
#include "criteria/profiles/light_model.hpp"
#include "criteria/profiles/variance_settings.hpp"

namespace cbs {

/// None if the transforms serve every size.
std::optional<DualSettings> read_dual_settings(SettingsReader& settings, const Sample& sample);

/// `first` serves the earlier columns.
std::unique_ptr<Criterion> long_variance_criterion(std::unique_ptr<Criterion> first, const DualSettings& settings);

/// Of all pair terms, and of all triple terms, at 2^m points.
TermValues term_variances(const PointSet& points, const DualSettings& settings, size_t m, size_t threads);

}  // namespace cbs
