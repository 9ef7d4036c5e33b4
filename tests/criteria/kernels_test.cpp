#include "criteria/counting/digit_product_simd.hpp"
#include "criteria/counting/histogram_simd.hpp"
#include "criteria/forecasts/lag_forecast.hpp"
#include "sequences/families/faure.hpp"
#include "sequences/families/halton.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Leading bits without division equal those by division", "[criteria]") {
  Dice dice(31);
  const std::array<Construction, 8> families{{{&halton_family(), 0, {}, {}},
                                              {&faure_family(), 53, {}, {}},
                                              {&faure_family(), 1021, {}, {}},
                                              {&lattice_family(), 0, {1000003, LatticeOrder::natural}, {}},
                                              {&lattice_family(), 0, {1024, LatticeOrder::radical_inverse}, {}},
                                              {&lattice_family(), 0, {(1U << 31) - 1, LatticeOrder::natural}, {}},
                                              {&lattice_family(), 0, {3U << 28, LatticeOrder::natural}, {}},
                                              {&lattice_family(), 0, {1U << 30, LatticeOrder::radical_inverse}, {}}}};
  for (size_t round = 0; round < 160; ++round) {
    const Construction& family = families.at(round % families.size());
    const size_t j = dice.between(0, family.family == &halton_family() ? 400 : 50);
    const u64 start = round % 3 == 0 && family.family != &lattice_family() ? u64{1} << 40 : 0;
    const size_t bits = dice.between(1, family.family == &lattice_family() ? 29 : 20);
    Coefficients coefficients(family.family == &faure_family() ? dice.between(1, 4) : 1);
    for (u64& coefficient : coefficients) coefficient = dice.between(1, family.base(j) - 1);
    std::vector<u64> expected(333);
    family.coordinate(j, coefficients)->cells(start, u64{1} << bits, expected);

    const DigitProduct product(*family.coordinate(j, Coefficients{1}), family.base(j), start, expected.size(), 1);
    REQUIRE(product.reaches(u64{1} << bits, coefficients.size()));
    on_every_instruction_set([&] {
      Aligned<u32> words;
      product.find_cells(coefficients, u64{1} << bits, expected.size(), scratch(words, expected.size()));
      std::vector<u64> found;
      for (size_t i = 0; i < expected.size(); ++i) found.push_back(words[i] >> (32 - bits));
      CHECK(found == expected);
    });
  }
}

TEST_CASE("Columns that threads make together are those of one thread", "[criteria]") {
  const u64 n = 13001;
  const u64 start = 77;
  const Construction halton{&halton_family(), 0, {}, {}};
  const CoordinatePtr coordinate = halton.coordinate(9, Coefficients{12});
  const Scope scope{{{n}, start}, 2, 2, {2}, std::nullopt, 9};
  std::vector<u64> expected(n);
  coordinate->cells(start, u128{1} << 64, expected);
  CHECK(cells_of(*coordinate, 9, scope, 3).digits == expected);

  Aligned<u32> words;
  const DigitProduct product(*halton.coordinate(9, Coefficients{1}), halton.base(9), start, n, 3);
  product.find_cells(Coefficients{12}, 1024, n, scratch(words, n));
  CHECK(std::ranges::equal(std::span(words).first(n), expected, [](u32 a, u64 b) { return a >> 22 == b >> 54; }));
}

TEST_CASE("A forecast picks a shape that is nearly the worst", "[criteria]") {
  for (const auto& [source, n] : {std::pair{"halton:dl", 1000UL}, {"korobov:306", 1021UL}}) {
    Construction construction = open_source(source).source.construction({100, {n}, 0, {}});
    const Scope scope{{{n}, 0}, 2, 3, {2}, std::nullopt, 9};
    const std::vector<CellsPtr> cells = CellCache(scope).fetch(construction.points(), 97, 99);
    const DigitProduct product(*construction.coordinate(99, Coefficients{1}), construction.base(99), 0, n, 1);
    const CloseLags lags = close_lags({cells, {97, 98}}, n, 9, product.is_lattice());
    std::vector<Trial> trials;
    for (u64 candidate = 1; candidate < 400; candidate += 7) trials.push_back({candidate});
    on_every_instruction_set([&, points = n] {
      const auto suspects = LagForecast(product, points, std::array{&lags}).suspects(trials, 1, 2).value();
      for (size_t lane = 0; lane < trials.size(); ++lane) {
        const Cells own = cells_of(*construction.coordinate(99, Coefficients{trials[lane].candidate}), 99, scope);
        const std::array columns{cells[97]->bits.data(), cells[98]->bits.data(), own.bits.data()};
        u64 worst = 0;
        for (const Shape& k : lags.shapes) worst = std::max(worst, count_shape(columns, k, points));
        CHECK(10 * count_shape(columns, *suspects[lane].k, points) > 8 * worst);
      }
    });
  }
}

}  // namespace cbs
