#include "criteria/counting/bounded_count.hpp"

#include "criteria/counting/histogram_simd.hpp"
#include "criteria/forecasts/digit_forecast.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

std::vector<Aligned<u32>> leading_bits(const PointSet& points, size_t order, u64 n) {
  std::vector<Aligned<u32>> columns(order);
  std::vector<u64> cells(n);
  for (size_t j = 0; j < order; ++j) {
    points.coordinates[points.dimensions() - order + j]->cells(0, u64{1} << 32, cells);
    std::ranges::copy(cells, scratch(columns[j], n));
  }
  return columns;
}

u64 pairs_by_definition(std::span<const u32* const> columns, const Shape& k, u64 n) {
  std::vector<u32> counts(size_t{1} << level_of(k));
  u64 pairs = 0;
  for (u64 i = 0; i < n; ++i) {
    u64 cell = 0;
    for (size_t j = 0; j < columns.size(); ++j) cell = cell << k[j] | u64{columns[j][i]} >> (32 - k[j]);
    pairs += 2 * u64{counts[cell]++};
  }
  return pairs;
}

/// Returns how many of the counts were not given up.
int check_bounded_count(const std::string& source, const std::string& settings, size_t order, size_t depth, u64 n) {
  CAPTURE(source, settings, order, depth, n);
  REQUIRE(suits_bounded_count(order, depth, n));
  const auto bits = leading_bits(measured_set_of(source, fmt::format("{} n={}", settings, n)).points, order, n);
  std::vector<const u32*> columns(order);
  std::ranges::transform(bits, columns.begin(), [](const Aligned<u32>& column) { return column.data(); });
  u64 largest = 0;
  Shape first{};
  for_each_shape(order, {1, kAll, depth}, [&](const Shape& k) {
    const u64 own = pairs_by_definition(columns, k, n) << level_of(k);
    if (own > largest) std::tie(largest, first) = std::pair(own, k);
  });
  const double value = static_cast<double>(largest) / static_cast<double>(n * (n - 1));
  int answered = 0;
  on_every_instruction_set([&] {
    answered = 0;
    for (const double known : {0.0, 0.8 * value, value}) {
      const std::optional<Tally> found = bounded_count(columns, depth, n, known);
      if (!found) continue;
      ++answered;
      CHECK(found->pairs << level_of(found->k) == largest);
      CHECK(found->k == first);
      CHECK(count_shape(columns, found->k, n) == pairs_by_definition(columns, found->k, n));
    }
  });
  return answered;
}

}  // namespace

TEST_CASE("Bounds leave out no shape that is the worst", "[criteria]") {
  Dice dice(25);
  int answered = 0;
  for (int round = 0; round < 16; ++round) {
    const std::string source = dice.one_of({"halton", "halton:max", "halton:fl", "kronecker", "monte-carlo", "faure"});
    const size_t order = dice.between(2, 3);
    answered += check_bounded_count(source, fmt::format("s={}", dice.between(3, 40)), order, dice.between(10, 14),
                                    dice.between(4096, 8191));
  }
  CHECK(answered >= 24);
  // The first Halton coordinates stay below 1, so their worst shapes are the coarsest.
  for (const size_t order : {2, 3}) CHECK(check_bounded_count("halton", "s=3", order, 12, 8000) == 3);
}

TEST_CASE("Sorted points and overflowing bytes give the plain counts too", "[criteria][large]") {
  CHECK(check_bounded_count("halton:max", "s=30", 2, 18, 300000) == 3);
  CHECK(check_bounded_count("halton:max", "s=20", 3, 18, 40000) == 3);
  CHECK(check_bounded_count("lattice:1,1", "s=2", 2, 15, 1 << 17) == 0);
}

TEST_CASE("The shapes that are forecast for a Halton or Faure factor are nearly its worst", "[criteria]") {
  const LagSum sum = GENERATE(LagSum::carried, LagSum::digitwise);
  const bool is_halton = sum == LagSum::carried;
  const Plan plan(settings_of("family=halton s=22 n=5000 window=3"), open_net);
  const Scope scope = plan.criterion().cells({}, plan.sample(), 22);
  PointSet points = measured_set_of(is_halton ? "halton:fl" : "faure:53", "s=22 n=5000 criterion=max").points;
  const CoordinatePtr unit =
      measured_set_of(is_halton ? "halton" : "faure", is_halton ? "s=22 n=5000" : "s=22 n=5000 base=53")
          .points.coordinates.back();
  const OpenCoordinate open{points, 21, 22, {{}, Alternatives::Multiples{unit, unit->base(), {1}}, 52}};
  CellCache cache(scope);
  const Neighbourhood neighbourhood(open, scope, cache, 3);
  const size_t companions = neighbourhood.companions.size();
  std::map<size_t, LagShares> shares;
  std::map<size_t, const LagShares*> neighbours;
  for (size_t j = 18; j < 21; ++j) neighbours[j] = &(shares[j] = lag_shares(*points.coordinates[j], sum, 5000, 12));
  const DigitForecast forecast(*unit, sum, std::span(neighbourhood.companions).subspan(1), neighbours, 5000, 12, 1);
  double shares_found = 0;
  for (u64 factor = 1; factor < 40; ++factor) {
    const auto pairs = [&](size_t companion, const Shape& k) {
      return neighbourhood.pairs(neighbourhood.candidates.get(factor, 12, 5000), {companion, k}, 5000);
    };
    u64 most = 0;
    for (size_t p = 1; p < companions; ++p) {
      for_each_shape(neighbourhood.companions[p].size() + 1, {1, kAll, 12}, [&](const Shape& k) {
        if (level_of(k) == 12) most = std::max(most, pairs(p, k));
      });
    }
    const Suspect first = forecast.suspects(factor).front();
    shares_found += static_cast<double>(pairs(first.companion, first.k)) / static_cast<double>(most) / 39;
  }
  CHECK(shares_found > (is_halton ? 0.95 : 0.9));
}

}  // namespace cbs
