#include <numbers>

#include "results/read/document.hpp"
#include "support/text/weight_sequence.hpp"
#include "tests/helpers.hpp"

namespace cbs {

TEST_CASE("Merits equal LatNet Builder's, and searches come within 1% of them", "[criteria][large]") {
  const Document cases("merits", read_bytes(data_path("lattice_merits.txt")));
  REQUIRE(cases.lines().size() == 14);
  for (const Line& line : cases.lines()) {
    const std::vector<std::string_view> fields = split(line.text, " ");
    const std::string settings =
        fmt::format("criterion=p-alpha n={} alpha={} weights={}", fields[0], fields[1], fields[2]);
    CAPTURE(settings, fields[3]);
    const double merit = parse_real(fields[4], "merit");
    const std::vector<Rational> values = values_of(measured_set_of("lattice:" + std::string(fields[5]), settings));
    CHECK(to_double(values.back()) == Approx(merit).epsilon(1e-8));
    if (fields[3] == "none") continue;
    CHECK(table_of(fmt::format("family=lattice s={} method={} {}", values.size(), fields[3], settings)).values.back() <
          1.01 * merit);
  }
}

TEST_CASE("The merit of one coordinate is 2 zeta(alpha) / n^alpha, however small", "[criteria]") {
  const double pi = std::numbers::pi;
  for (const auto& [alpha, zeta] : {std::pair{2, pi * pi / 6}, {4, std::pow(pi, 4) / 90}, {6, std::pow(pi, 6) / 945}}) {
    for (const int n : {7, 1000, 4096}) {
      const MeasuredSet measured =
          measured_set_of("lattice:1", fmt::format("criterion=p-alpha n={} alpha={} weights=product:1", n, alpha));
      CHECK(to_double(values_of(measured).front()) == Approx(2 * zeta / std::pow(n, alpha)).epsilon(1e-12));
    }
  }
}

TEST_CASE("Rounding makes no merit negative, and does not break the tie of z with its inverse", "[criteria][large]") {
  const Table table = table_of("family=lattice criterion=p-alpha alpha=6 n=2^16 s=4 weights=product:0.1");
  const Plan plan = plan_of(table);
  const Criterion::PlainValue plain = plan.criterion().plain();
  for (size_t j = 0; j < 4; ++j) {
    CHECK(table.values[j] > 0);
    CHECK(table.values[j] ==
          Approx(to_double(plain(table.construction.points(), j, j + 1, std::nullopt))).epsilon(1e-12));
  }
  const u64 z = table.construction.coefficients[1].front();
  for (u64 smaller = 1; smaller < z; ++smaller) REQUIRE((smaller * z % 65536 != 1 && smaller * z % 65536 != 65535));
}

TEST_CASE("Part of a lattice in natural order has the worst-case error of those very points", "[criteria]") {
  const Source source = read_source("f", "# lattice\n# point-order: natural\n2\n16\n1\n7\n").source;
  const std::vector<double> x = rows_of(source, "n=5");
  double sum = 0;
  for (size_t pair = 0; pair < 25; ++pair) {
    double product = 1;
    for (size_t j = 0; j < 2; ++j) {
      const double d = std::fabs(x[pair / 5 * 2 + j] - x[pair % 5 * 2 + j]);
      product *= 1 + 2 * std::numbers::pi * std::numbers::pi * (d * d - d + 1.0 / 6);
    }
    sum += product - 1;
  }
  const MeasuredSet measured(source, settings_of("n=5 criterion=p-alpha weights=product:1"), ignore_warning);
  CHECK(to_double(values_of(measured).back()) == Approx(sum / 25).epsilon(1e-12));
}

TEST_CASE("Streamed merits equal those in 256 bits, on any threads and instruction set", "[criteria]") {
  for (const char* settings : {"n=1021", "n=1000 alpha=4", "n=2^2..2^9 alpha=6", "n=2", "n=600 weights=pod:l!:1/j",
                               "n=3^2..3^6 weights=order:1,0,2"}) {
    CAPTURE(settings);
    const MeasuredSet measured = measured_set_of("lattice:1,7,10,203", std::string("criterion=p-alpha ") + settings);
    const std::vector<Rational> streamed = measured.criterion->plain_values(measured.points, 1);
    const Criterion::PlainValue plain = measured.criterion->plain();
    for (size_t j = 0; j < 4; ++j)
      CHECK(to_double(streamed[j]) == Approx(to_double(plain(measured.points, j, j + 1, std::nullopt))).epsilon(1e-13));
    on_every_instruction_set([&] { CHECK(measured.criterion->plain_values(measured.points, 3) == streamed); });
  }
}

TEST_CASE("One order weight serves every order", "[criteria]") {
  const auto merit = [](const std::string& weights) {
    return to_double(values_of(measured_set_of("korobov:5", "s=4 n=64 criterion=p-alpha weights=" + weights)).back());
  };
  CHECK(merit("order-dependent:0.5") == Approx(merit("product:1") / 2).epsilon(1e-12));
  CHECK(merit("order-dependent:0.5,0") < merit("order-dependent:0.5") / 100);
}

TEST_CASE("Weights are read as lists and formulas", "[criteria]") {
  const auto first = [](const char* text) { return WeightSequence(text, "--weights").first(3); };
  CHECK(first("0.5") == std::vector<long double>{0.5, 0.5, 0.5});
  CHECK(first("1,1/2,0") == std::vector<long double>{1, 0.5, 0});
  CHECK(first("36/j^2") == std::vector<long double>{36, 9, 4});
  CHECK(first("l!*2^-(l-1)") == std::vector<long double>{1, 1, 1.5});
  CHECK(first("SQRT(j**2)") == std::vector<long double>{1, 2, 3});
  CHECK(first("log(exp(j))") == std::vector<long double>{1, 2, 3});
  CHECK(first("8^(j/3)") == std::vector<long double>{2, 4, 8});
  CHECK(first("(j/2)!").front() == Approx(std::sqrt(std::numbers::pi) / 2).epsilon(1e-15));
  CHECK(first("(300+j)!/(299+j)!") == std::vector<long double>{301, 302, 303});
  check_refusal([&] { first("log(j-2)"); }, "finite");
  check_refusal([&] { first("10^10^10^j"); }, "finite");
  check_refusal([&] { first("1,-1,1"); }, "negative");
  check_refusal([&] { first("2-j"); }, "negative");
  check_refusal([&] { first("1/(j-1)"); }, "finite");
  check_refusal([&] { first("1,2"); }, "3 are needed");
  check_refusal([&] { first("1/x"); }, "cannot read");
}

}  // namespace cbs
