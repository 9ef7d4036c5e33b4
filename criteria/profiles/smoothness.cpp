#include "criteria/profiles/smoothness.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "criteria/profiles/weight_profile.hpp"
#include "support/numbers/portable_math.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

struct NamedKind {
  std::string_view name;
  Smoothness::Kind kind;
  double least;
  double most;
};

constexpr std::array kKinds{
    NamedKind{"analytic", Smoothness::Kind::analytic, 0.01, 30}, NamedKind{"smooth", Smoothness::Kind::smooth, 0, 1},
    NamedKind{"kinked", Smoothness::Kind::kinked, 0, 1}, NamedKind{"normal", Smoothness::Kind::normal, 0, 2}};

DoubleDouble negated(DoubleDouble x) { return {-x.high, -x.low}; }

DoubleDouble reciprocal(DoubleDouble x) {
  const DoubleDouble guess{1 / x.high};
  const DoubleDouble error = plus({1}, negated(times(x, guess)));
  return plus(guess, times(guess, plus(error, times(error, error))));
}

void transform(std::vector<DoubleDouble>& values) {
  for (size_t half = 1; half < values.size(); half *= 2) {
    for (size_t i = 0; i < values.size(); ++i) {
      if ((i & half) == 0)
        values[i + half] = plus(std::exchange(values[i], plus(values[i], values[i + half])), negated(values[i + half]));
    }
  }
}

/// factor * 4^-a, and 0 past the last digit.
double digit_weight(double factor, size_t a) { return a > 64 ? 0 : std::ldexp(factor, -2 * static_cast<int>(a)); }

template <class Join>
std::vector<DoubleDouble> pieces(DoubleDouble start, double factor, Join join) {
  constexpr size_t kBits = SmoothnessTables::kPieceBits;
  std::vector<DoubleDouble> all;
  for (size_t piece = 0; piece < SmoothnessTables::kPieces; ++piece) {
    std::vector<DoubleDouble> own{start};
    for (size_t bit = 1; bit <= kBits; ++bit) {
      const double weight = digit_weight(factor, piece * kBits + bit);
      std::vector<DoubleDouble> longer;
      for (const DoubleDouble value : own) longer.insert(longer.end(), {join(value, weight), join(value, -weight)});
      own = std::move(longer);
    }
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

std::vector<DoubleDouble> analytic_tables(SmoothnessTables& tables) {
  const double c = tables.smoothness.c;
  DoubleDouble later{1};
  tables.slopes.resize(65);
  for (size_t a = 64; a > 0; --a) {
    later = times(later, plus({1}, {digit_weight(c, a)}));
    // The product is looked up with the digits from a on at 0, so their factors are taken out again.
    tables.slopes[a] = digit_weight(c, a) / later.high;
  }
  const DoubleDouble unit = reciprocal(plus(later, {-1}));
  for (double& slope : tables.slopes) slope *= unit.high;
  tables.scale = {unit};
  tables.offset = {negated(unit)};
  return pieces({1}, c, [](DoubleDouble value, double weight) { return times(value, plus({1}, {weight})); });
}

std::vector<DoubleDouble> slope_tables(SmoothnessTables& tables) {
  const double decay = tables.smoothness.decay();
  DoubleDouble lack = times(plus({1}, {-tables.smoothness.c}), {2 - decay});
  DoubleDouble zeros;
  for (size_t z = 0; z <= 64; ++z, lack = times(lack, {decay})) {
    tables.scale.push_back(plus({1}, negated(lack)));
    // The digits up to the first 1 have rho = 1.
    tables.offset.push_back(times(lack, plus(zeros, {-digit_weight(3, z + 1)})));
    zeros = plus(zeros, {digit_weight(3, z + 1)});
    tables.slopes.push_back(digit_weight(3, z));
  }
  return pieces({0}, 3, [](DoubleDouble value, double weight) { return plus(value, {weight}); });
}

std::vector<DoubleDouble> normal_tables(SmoothnessTables& tables) {
  std::vector<DoubleDouble> values;
  for (const double sample : normal_samples(tables.smoothness.c)) values.push_back({sample});
  transform(values);
  values.front() = {};
  for (DoubleDouble& value : values) value = times(value, value);
  transform(values);
  const DoubleDouble unit = reciprocal(values.front());
  for (DoubleDouble& value : values) value = times(value, unit);
  std::vector<DoubleDouble> means = values;
  tables.slopes.resize(values.size());
  for (size_t cells = values.size() / 2; cells > 0; cells /= 2) {
    for (size_t cell = 0; cell < cells; ++cell) {
      tables.slopes[cells + cell] = plus(means[2 * cell], negated(means[2 * cell + 1])).high / 2;
      means[cell] = times(plus(means[2 * cell], means[2 * cell + 1]), {0.5});
    }
  }
  return values;
}

}  // namespace

Smoothness parse_smoothness(std::string_view text) {
  const size_t equals = std::min(text.find('='), text.size());
  const NamedKind& named = find_named(kKinds, text.substr(0, equals), "kernel of a profile");
  if (equals == text.size()) refuse("a kernel needs its number, as in {}=0.5:0.1/j", named.name);
  return {named.kind,
          parse_within(text.substr(equals + 1), fmt::format("the number of a kernel that is {}", named.name),
                       named.least, named.most)};
}

std::vector<double> normal_samples(double c) {
  constexpr size_t kHalf = size_t{1} << (kNormalDigits - 1);
  std::vector<double> samples(2 * kHalf);
  double z = 0;
  for (size_t cell = 0; cell < kHalf; ++cell) {
    const double mass = (static_cast<double>(cell) + 0.5) / (2 * kHalf);
    // Newton's steps from the last quantile. The mass from 0 to z is the density times z + z^3/3 + z^5/15 + ...
    for (double step = 1; std::abs(step) > 1e-9; z += step) {
      double series = 0;
      double term = z;
      for (double odd = 3; term > 1e-18 * series; odd += 2) series += std::exchange(term, term * z * z / odd);
      step = mass * portable_exp(z * z / 2) * std::numbers::sqrt2 / std::numbers::inv_sqrtpi - series;
    }
    samples[kHalf + cell] = c == 0 ? z : portable_exp(c * z);
    samples[kHalf - 1 - cell] = c == 0 ? -z : portable_exp(-c * z);
  }
  return samples;
}

SmoothnessTables::SmoothnessTables(Smoothness own) : smoothness(own) {
  using Kind = Smoothness::Kind;
  const auto fill =
      own.kind == Kind::analytic ? analytic_tables : (own.kind == Kind::normal ? normal_tables : slope_tables);
  for (const DoubleDouble value : fill(*this)) {
    high.push_back(value.high);
    low.push_back(value.low);
  }
}

}  // namespace cbs
