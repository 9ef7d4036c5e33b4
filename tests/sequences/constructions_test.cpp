#include <set>

#include "criteria/measures/quality.hpp"
#include "sequences/families/faure.hpp"
#include "sequences/families/halton.hpp"
#include "sequences/families/sobol.hpp"
#include "support/numbers/primes.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Halton points are the radical inverses with multiplied digits, at any index", "[sequences]") {
  Dice dice(1);
  for (const u64 start : {u64{0}, (u64{1} << 32) - 20, u64{1} << 40, kIndexLimit - 40}) {
    for (const size_t j : {0UL, 1UL, 3UL, 119UL, 999UL, 99999UL}) {
      const u32 base = nth_prime(j);
      const auto factor = static_cast<u32>(dice.between(1, base - 1));
      const CoordinatePtr coordinate = halton_coordinate(base, factor);
      std::vector<u64> numerators(40);
      coordinate->numerators(start, numerators);
      for (u64 i = 0; i < numerators.size(); ++i) {
        Rational expected;
        Integer place = base;
        for (u64 rest = start + i; rest > 0; rest /= base, place *= base)
          expected += ratio(rest % base * factor % base, place);
        CHECK(ratio(numerators[i], Integer(coordinate->denominator())) == expected);
      }
    }
  }
}

TEST_CASE("Values that libraries get wrong are right", "[sequences]") {
  for (const char* name :
       {"halton", "halton:dl", "halton:faure92", "faure", "faure:tezuka", "sobol", "sobol:isn", "kronecker"}) {
    CAPTURE(name);
    const std::vector<double> five = rows_of(name, "s=3 n=5");
    CHECK(std::vector(five.begin(), five.begin() + 3) == std::vector{0.0, 0.0, 0.0});
    CHECK(std::vector(five.begin(), five.begin() + 12) == rows_of(name, "s=3 n=4"));
    CHECK(std::vector(five.begin() + 6, five.end()) == rows_of(name, "s=3 n=3 start=2"));
  }
  CHECK(rows_of("halton", "s=4 n=1 start=49")[3] == 1.0 / 343);
  CHECK(point_rows({{halton_coordinate(5, 3)}}, 1, 1)[0] == 3.0 / 5);
  CHECK(rows_of("halton", "s=1 n=2 start=4294967295") == std::vector{1 - 0x1p-32, 0x1p-33});
  CHECK(point_rows({{formula_coordinate(2, kTwoTo64, [](u64) { return ~u64{0}; })}}, 0, 1)[0] < 1);
  check_refusal([] { rows_of("halton:dl", "s=121 n=4"); }, "has 120 dimensions");
  check_refusal([] { rows_of("sobol", "s=5000 n=4"); }, "lower -s");
}

TEST_CASE("Doubles are the nearest to the exact fractions", "[sequences]") {
  for (const u32 base : {3U, 7U, 659U}) {
    const CoordinatePtr coordinate = halton_coordinate(base, 2);
    std::vector<u64> numerators(500);
    coordinate->numerators(12345, numerators);
    const std::vector<double> doubles = point_rows({{coordinate}}, 12345, numerators.size());
    for (size_t i = 0; i < doubles.size(); ++i) {
      CHECK(doubles[i] == to_double(ratio(numerators[i], Integer(coordinate->denominator()))));
    }
  }
}

TEST_CASE("Faure's permutations give the published multipliers", "[sequences]") {
  const auto multipliers = [](const char* name, size_t s) {
    return factors_of(open_source(name).source.construction({s, {}, 0, {}}));
  };
  CHECK(faure92_permutation(7) == std::vector<u32>{0, 2, 5, 3, 1, 4, 6});
  CHECK(multipliers("faure:faure92", 4) == std::vector<u64>{3, 2, 1, 4});
  CHECK(multipliers("faure:offset", 4) == std::vector<u64>{3, 1, 4, 2});
  CHECK(multipliers("faure:faure92", 12) == std::vector<u64>{4, 9, 2, 7, 11, 6, 1, 5, 10, 3, 8, 12});
  CHECK(multipliers("faure:offset", 12) == std::vector<u64>{7, 11, 3, 9, 1, 5, 8, 12, 4, 10, 2, 6});
  CHECK(rows_of("halton:faure92", "s=3 n=1 start=6")[2] == 18.0 / 25);
}

TEST_CASE("Faure in three dimensions has base 3 and distinct columns", "[sequences]") {
  CHECK(rows_of("faure", "s=3 n=2 start=3") == std::vector{1.0 / 9, 4.0 / 9, 7.0 / 9, 4.0 / 9, 7.0 / 9, 1.0 / 9});
  check_refusal([] { rows_of("faure", "s=3 n=4 base=9"); }, "not prime");
  check_refusal([] { rows_of("faure", "s=6 n=4 base=5"); }, "use base 7");
}

TEST_CASE("Every generalized Faure sequence has t = 0", "[sequences]") {
  const Scope scope{{{125}, 250}, 5, kLargestOrder, {kAll}, std::nullopt, kAll};
  for (const char* name : {"faure", "faure:faure92", "faure:offset", "faure:tezuka"}) {
    CHECK(t_value(measured_set_of(name, "s=4 n=125").points, scope, 1) == 0);
  }
  const RandomKey key(3);
  const PointSet any_lower = make_point_set(5, kIndexLimit, [&](size_t j) {
    return faure_coordinate(5, j, [&](size_t r, size_t c) {
      return static_cast<u32>(r == c ? 1 + key[j][r].below(4) : key[j][r][c].below(5));
    });
  });
  CHECK(t_value(any_lower, scope, 1) == 0);
  CHECK(t_value({{any_lower.coordinates[0], any_lower.coordinates[0]}}, scope, 1) == 2);
}

TEST_CASE("An embedded lattice begins with each smaller lattice", "[sequences]") {
  const auto as_set = [](const std::vector<double>& rows, size_t n) {
    std::set<std::pair<double, double>> points;
    for (size_t i = 0; i < n; ++i) points.emplace(rows[2 * i], rows[2 * i + 1]);
    return points;
  };
  CHECK(rows_of("korobov:3", "s=3 n=7")[5] == 2.0 / 7);
  for (const u64 prime : {2UL, 3UL}) {
    const std::vector<double> embedded = rows_of("lattice:1,19", fmt::format("n={0}^2..{0}^6", prime));
    for (u64 n = prime; 2 * n <= embedded.size(); n *= prime) {
      CHECK(as_set(embedded, n) == as_set(rows_of("lattice:1,19", fmt::format("n={}", n)), n));
    }
  }
  check_refusal([] { rows_of("lattice:1,19", "n=100,200"); }, "powers of one prime");
}

TEST_CASE("Each coordinate of a Sobol' sequence adds its degree less one to t", "[sequences]") {
  for (const char* name : {"sobol", "sobol:isn"}) {
    for (const auto& [s, bound] : {std::pair{2, 0UL}, {3, 1UL}, {4, 3UL}}) {
      const MeasuredSet measured = measured_set_of(name, fmt::format("s={} n=1024", s));
      const size_t t = t_value(measured.points, measured.whole_scope(), 1);
      CHECK(t <= bound);
      CHECK((t == 0) == (s == 2));
    }
  }
}

TEST_CASE("Hammersley and Kronecker points follow their formulas", "[sequences]") {
  CHECK(rows_of("hammersley", "s=2 n=3") == std::vector{0.0, 0.0, 1.0 / 3, 0.5, 2.0 / 3, 0.25});
  CHECK(rows_of("kronecker", "s=3 n=1 start=1000")[2] == Approx(1000 * std::sqrt(5.0) - 2236).margin(1e-12));
}

}  // namespace cbs
