#include <bit>

#include "tests/naive.hpp"

namespace cbs {
namespace {

using PairCounts = std::map<std::vector<size_t>, u64>;

/// Owen's (1997) double sum over all pairs of points, equal ones included.
Rational gain_by_double_sum(const NaivePoints& naive, const Projection& u, const PairCounts& pairs, const Shape& k) {
  Rational sum = 1;
  for (const auto& [shared, count] : pairs) {
    Rational term = ratio(count, naive.size());
    for (size_t i = 0; i < u.size(); ++i) {
      const int base = static_cast<int>(naive.base(u[i]));
      term *= ratio((shared[i] > k[i] ? base : 0) - (shared[i] >= k[i] ? 1 : 0), base - 1);
    }
    sum += term;
  }
  return sum;
}

Rational gain_by_cb_values(const NaivePoints& naive, const Projection& u, const PairCounts& pairs, const Shape& k) {
  Rational sum;
  for (u32 subset = 0; subset < 1U << u.size(); ++subset) {
    Shape finer = k;
    for (size_t i = 0; i < u.size(); ++i) finer[i] = static_cast<u8>(k[i] + (subset >> i & 1));
    sum += naive.c(u, pairs, finer) * ((u.size() - std::popcount(subset)) % 2 == 0 ? 1 : -1);
  }
  for (size_t i = 0; i < u.size(); ++i) sum /= Rational(pow(Integer(naive.base(u[i])), k[i]) * (naive.base(u[i]) - 1));
  return 1 + sum * (naive.size() - 1);
}

template <class Gain>
Rational weighted_gains(const PointSet& points, const GainSettings& settings, size_t j, Gain gain) {
  Rational total;
  for (size_t s = 0; s < settings.size_weights.size(); ++s) {
    const NaivePoints naive(points, settings.scope, settings.scope.sample.sizes[s]);
    for (const Projection& u : naive_projections(settings.scope, j, kAll)) {
      Rational weight = exactly(settings.size_weights[s]) * exactly(settings.order_weights[u.size() - 1]);
      for (const size_t i : u) weight *= exactly(settings.coordinate_weights[i]);
      const PairCounts pairs = naive.pairs(u);
      for_each_shape(
          u.size(), {0, settings.levels[u.size() - 1] - 1, settings.scope.depth.value()}, [&](const Shape& k) {
            total += weight * exactly(std::pow(settings.depth_weight, level_of(k))) * gain(naive, u, pairs, k);
          });
    }
  }
  return total;
}

}  // namespace

TEST_CASE("gain equals Owen's double sum and the identity in C_b, on every instruction set", "[criteria]") {
  Dice dice(21);
  for (int round = 0; round < 24; ++round) {
    const std::string source = dice.one_of({"halton:fl", "faure", "sobol", "monte-carlo"});
    std::string text = fmt::format("criterion=gain s=4 n={},41 order-weights=0.1^l", dice.between(2, 40));
    text += " criterion-base=" + dice.one_of({"2", "2", "2", "3", "own"});
    text += dice.one_of({" order=2 gain-levels=9,4", " order=2 gain-levels=3,5", " order=2 gain-levels=1,6",
                         " order=3 window=all,2 gain-levels=4,3,2"});
    text += dice.one_of({" coordinate-weights=1", " coordinate-weights=1/j", " size-weights=1/n", " depth=3"});
    text += " depth-weight=" + dice.one_of({"0.5", "0.75"});
    CAPTURE(source, text);
    const MeasuredSet measured = measured_set_of(source, text);
    SettingsReader reader(measured.settings);
    const GainSettings settings = read_gain_settings({reader, measured.sample, 4});
    const Rational expected = weighted_gains(measured.points, settings, 3, gain_by_double_sum);
    CHECK(weighted_gains(measured.points, settings, 3, gain_by_cb_values) == expected);
    CHECK(measured.criterion->plain()(measured.points, 3, 4, std::nullopt) == expected);
    on_every_instruction_set([&] { CHECK(values_of(measured).back() == expected); });
  }
}

}  // namespace cbs
