#include "sequences/randomizations/randomize.hpp"

#include <array>
#include <set>

#include "sequences/randomizations/matrix_scramble.hpp"
#include "sequences/randomizations/permutation_scramble.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

CoordinatePtr unchanged(const CoordinatePtr& source, u32 /*base*/, RandomKey /*key*/) { return source; }

/// Cranley and Patterson (1976).
CoordinatePtr shift_modulo_one(const CoordinatePtr& source, u32 /*base*/, RandomKey key) {
  return mapped_coordinate(source, source->base(), kTwoTo64, [shift = key.bits()](u64 x) { return x + shift; });
}

/// Wang and Hickernell (2000). A Halton coordinate's period is its denominator.
class RandomStart final : public Coordinate {
 public:
  RandomStart(CoordinatePtr source, RandomKey key)
      : Coordinate(source->base(), source->denominator()),
        source_(std::move(source)),
        start_(key.below(denominator())) {}

  void numerators(u64 first, std::span<u64> out) const override {
    source_->numerators(static_cast<u64>((u128{first} + start_) % denominator()), out);
  }

 private:
  CoordinatePtr source_;
  u64 start_;
};

CoordinatePtr random_start(const CoordinatePtr& source, u32 /*base*/, RandomKey key) {
  return std::make_shared<RandomStart>(source, key);
}

struct Randomization {
  std::string_view name;
  CoordinatePtr (*apply)(const CoordinatePtr&, u32 base, RandomKey);
  DigitEffect effect = DigitEffect::replaces_factors;
};

constexpr std::array kRandomizations{
    Randomization{"none", unchanged, DigitEffect::none},
    Randomization{"shift", shift_modulo_one, DigitEffect::none},
    Randomization{"digital-shift", digital_shift, DigitEffect::keeps_factors},
    Randomization{"linear", linear_scramble},
    Randomization{"unit-linear", unit_linear_scramble, DigitEffect::keeps_factors},
    Randomization{"nested", nested_scramble},
    Randomization{"digit-permutation", digit_permutation_scramble},
    Randomization{"random-start", random_start, DigitEffect::none},
    Randomization{"i-binomial", i_binomial_scramble},
    Randomization{"striped", striped_scramble},
    Randomization{"interlaced-linear", interlaced_linear_scramble},
};

}  // namespace

DigitEffect digit_effect(std::string_view name) { return find_named(kRandomizations, name, "randomization").effect; }

std::string randomization_names() { return "recommended, " + names_in(kRandomizations); }

void require_randomization(std::string_view name) { find_named(kRandomizations, name, "randomization"); }

PointSet randomized(const PointSet& points, std::string_view name, std::optional<u32> base, RandomKey key) {
  const Randomization& randomization = find_named(kRandomizations, name, "randomization");
  return make_point_set(points.dimensions(), points.size, [&](size_t j) {
    const CoordinatePtr& source = points.coordinates[j];
    return randomization.apply(source, base.value_or(source->base()), key[j]);
  });
}

}  // namespace cbs
