// Randomizations make every point uniform. Each coordinate has a key of its own, so a randomized set extends in both
// points and dimensions.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sequences/point_set.hpp"
#include "support/numbers/random.hpp"

namespace cbs {

enum class DigitEffect {
  none,
  /// It works on digits, and what a search gained by a factor stays.
  keeps_factors,
  /// It multiplies or permutes each digit at random, after which all factors are alike.
  replaces_factors,
};

DigitEffect digit_effect(std::string_view name);
std::string randomization_names();
void require_randomization(std::string_view name);

/// Digits are scrambled in `base`, or else in each coordinate's own.
PointSet randomized(const PointSet& points, std::string_view name, std::optional<u32> base, RandomKey key);

}  // namespace cbs
