// Figures of Dong (2022).

#include "criteria/measures/quality.hpp"
#include "results/read/spreadsheet.hpp"
#include "sequences/families/sobol.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

Spreadsheet table_a1() {
  return read_spreadsheet(Document("A.1", read_bytes(data_path("dong_table_a1.csv"))), ignore_warning);
}

/// The table prints from five to eight decimals.
Approx to_printed_digits(double published) {
  int decimals = 5;
  while (to_real(fmt::format("{:.{}f}", published, decimals)) != published) ++decimals;
  return Approx(published).epsilon(0).margin(0.501 * std::pow(10.0, -decimals));
}

}  // namespace

TEST_CASE("The three value columns of Table A.1", "[criteria]") {
  const Spreadsheet published = table_a1();
  for (const auto& [source, column] : {std::pair{"halton:dl", "dl"}, {"halton:fl", "fl"}, {"halton", "plain"}}) {
    const std::vector<Rational> values = values_of(measured_set_of(source, "preset=dong-lemieux"));
    REQUIRE(values.size() == 120);
    for (size_t j = 0; j < 120; ++j) CHECK(to_double(values[j]) == to_printed_digits(published.named(column)->at(j)));
  }
}

TEST_CASE("The preset finds the factors of Table A.1, and plain max better ones", "[criteria][large]") {
  const Spreadsheet published = table_a1();
  const Table found = table_of("family=halton preset=dong-lemieux");
  CHECK(factors_of(found.construction) == std::vector<u64>(published.columns[0].begin(), published.columns[0].end()));
  for (size_t j = 0; j < 120; ++j) CHECK(found.values[j] == to_printed_digits(published.columns[1][j]));
  CHECK(std::ranges::max(table_of("family=halton s=120 n=1000 start=1").values) == Approx(2.1812532533).epsilon(1e-10));
}

TEST_CASE("The Faure rows of Tables 3.8 and 3.9", "[criteria][large]") {
  const auto check = [](const std::string& source, const std::string& size, double max, std::optional<double> mean) {
    CAPTURE(source, size);
    const MeasuredSet measured = measured_set_of(source, size + " order=2 window=all depth=all");
    const Summary summary = summarize(measured.points, measured.scope(), 2);
    CHECK(to_double(summary.max) == Approx(max).epsilon(1e-6));
    if (mean) CHECK(to_double(summary.mean) == Approx(*mean).epsilon(1e-6));
  };
  check("faure", "s=4 n=3125", 0.99968, 0.99968);
  check("faure", "s=12 n=2197", 1.755691, 1.422891);
  check("faure:faure92", "s=12 n=2197", 1.782858, 1.162811);
  check("faure:offset", "s=12 n=2197", 1.782858, 1.136818);
  check("faure", "s=52 n=2809", 6.5223, 1.584402);
  check("faure", "s=12 n=5000", 7.71906317, std::nullopt);
}

TEST_CASE("The figures of Bad Sobol' 1", "[criteria]") {
  const std::vector<u64> ones(7, 1);
  const PointSet points{{sobol_coordinate({7, 8, ones}), sobol_coordinate({7, 14, ones})}};
  Scope scope{{{1024}, 0}, 2, 2, {kAll}, std::nullopt, kAll};
  const std::array betas{0.9990, 1.9980, 1.9941, 3.9883, 3.9726, 3.9413, 3.8788,
                         3.7537, 3.5034, 3.0029, 6.0059, 4.0039, 8.0078};
  const std::vector<Finding> levels = measure_levels(points, scope, 1).front();
  REQUIRE(levels.size() >= betas.size());
  for (size_t l = 0; l < betas.size(); ++l) CHECK(levels[l].value.approximate() == Approx(betas.at(l)).margin(5e-5));

  CHECK(find_dependence(points, scope, 1).value().value.exact() > 1);
  CHECK(repairing_base(points, scope, 1) == 109U);
  for (const auto& [base, c] : {std::pair{3U, 3.19839397}, {5U, 3.20389823}, {53U, 2.92818686}, {109U, 0.97538452}}) {
    scope.base = base;
    CHECK(to_double(summarize(points, scope, 1).max) == Approx(c).margin(5e-9));
    CHECK(find_dependence(points, scope, 1).has_value() == (c > 1));
  }
}

}  // namespace cbs
