#include "sequences/families/design.hpp"

#include <numbers>
#include <numeric>

#include "results/verify.hpp"
#include "search/plain_search.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

using DesignColumns = std::vector<std::vector<u64>>;

DesignColumns columns_of_design(u64 n, size_t d) {
  DesignColumns columns;
  for (const CoordinatePtr& own : open_source("design").source.points({d, {n}, 0, std::nullopt}).coordinates)
    columns.push_back(places_of(*own, n));
  return columns;
}

/// The variance of a shifted set, from the shares of the cosines and all pairs of points.
double direct_variance(const DesignColumns& columns, double rough, double even, double gamma, size_t window) {
  const size_t n = columns.front().size();
  std::vector<double> kernel(n);
  for (const auto& [power, part] : {std::pair(2, rough), std::pair(4, 1 - rough)}) {
    std::vector<double> by_residue(n);
    for (size_t k = 100000; k > 0; --k) by_residue[k % n] += (k % 2 == 0 ? even : 1) * std::pow(k, -power);
    const double total = std::reduce(by_residue.begin(), by_residue.end());
    for (size_t i = 0; i < n * n; ++i)
      kernel[i / n] +=
          part / total * by_residue[i % n] *
          std::cos(2 * std::numbers::pi * static_cast<double>(i / n * (i % n) % n) / static_cast<double>(n));
  }
  double sum = 0;
  for (size_t pair = 0; pair < n * n; ++pair) {
    const auto term = [&](size_t j) { return gamma * kernel[(n + columns[j][pair / n] - columns[j][pair % n]) % n]; };
    for (size_t j = 0; j < columns.size(); ++j) {
      double product = term(j);
      for (size_t i = j - std::min(j, window); i < j; ++i) product *= 1 + term(i);
      sum += product;
    }
  }
  return sum / static_cast<double>(n * n);
}

}  // namespace

TEST_CASE("The criterion design is the variance that a direct sum gives", "[search]") {
  for (const auto& [n, d] : {std::pair<u64, size_t>{31, 4}, {36, 5}, {12, 9}, {15, 6}}) {
    const DesignColumns columns = columns_of_design(n, d);
    for (const auto& [profile, rough, even, window] : {std::tuple("rough=0.7:0.3", 1.0, 0.7, kAll),
                                                       {"smooth=2.5:0.3", 0, 2.5, kAll},
                                                       {"normal=0.2:0.3:window=2", 0.6, 0.2, 2}}) {
      CAPTURE(n, d, profile);
      // Under one profile, the value is the merit itself.
      const MeasuredSet measured =
          measured_set_of("design", fmt::format("s={} n={} criterion=design profiles={}", d, n, profile));
      const double value = to_double(values_of(measured).back());
      CHECK(value == Approx(direct_variance(columns, rough, even, 0.3, window)).epsilon(1e-3));
      CHECK(value == Approx(to_double(measured.criterion->plain_values(measured.points, 1).back())).epsilon(1e-11));
    }
  }
}

TEST_CASE("Searches under several profiles equal plain ones, at any n", "[search]") {
  Dice dice(31);
  for (int round = 0; round < 12; ++round) {
    const u64 n = dice.between(40, 160);
    const std::string family =
        dice.one_of({"design", "lattice preset=low-variance",
                     "lattice criterion=p-alpha profiles=normal=0.3:0.5/j,4:0.1,smooth=2:0.4:window=1"});
    const std::string settings = fmt::format("family={} s={} n={}", family, dice.between(1, 5), n);
    CAPTURE(settings);
    const Table table = table_of(settings);
    CHECK(table.construction.coefficients == plain_search(plan_of(table), nullptr, 2).coefficients);
    on_every_instruction_set([&] { CHECK(format_table(table_of(settings, 3)) == format_table(table)); });
  }
}

TEST_CASE("Transforms for a large composite n find what single sums find", "[search][large]") {
  for (const char* profiles : {"smooth=2:0.1,rough=1:0.3/j,smooth=2:0.01", "6:0.1,4:0.3/j"}) {
    const Plan plan(settings_of(fmt::format("family=lattice criterion=p-alpha s=3 n=9240 profiles={}", profiles)),
                    open_net);
    Construction found = search(plan, 2).construction;
    const std::unique_ptr<Valuer> valuer = plan.criterion().valuer();
    for (size_t j = 3; j-- > 1;) {
      PointSet points = found.points();
      const Choice winner{found.coefficients[j].front(), valuer->value(points, j, 1)};
      CHECK(std::ranges::none_of(plan.candidates(found, plan.steps()[j]).list(), [&](u64 generator) {
        points.coordinates[j] = found.coordinate(j, Coefficients{generator});
        return Choice{generator, valuer->value(points, j, 1)}.beats(winner);
      }));
    }
  }
}

TEST_CASE("Past its lattice, a design takes the best generator, and then exchanges lower its value", "[search]") {
  for (const u64 n : {12U, 20U, 21U}) {
    const Table table = table_of(fmt::format("family=design s={} n={}", n / 2 + 3, n));
    CHECK(verify_table(table, true, 2).empty());
    const Plan plan = plan_of(table);
    const Criterion::PlainValue plain = plan.criterion().plain();
    for (const Step& step : plan.steps()) {
      PointSet points = table.construction.points();
      for (const u64 generator : plan.candidates(table.construction, step).list()) {
        CAPTURE(n, step.j, generator);
        points.coordinates[step.j] = table.construction.coordinate(step.j, Coefficients{generator});
        CHECK(to_double(plain(points, step.j, step.j + 1, std::nullopt)) >=
              table.values[step.j] * (generator == 0 ? 1.0001 : 1 - 1e-9));
      }
    }
  }
}

TEST_CASE("No column of a design repeats or mirrors another while n allows it", "[search]") {
  for (const auto& [n, d, existing] : {std::array<size_t, 3>{3, 5, 1},
                                       {4, 7, 3},
                                       {5, 12, 12},
                                       {6, 70, 60},
                                       {7, 360, 360},
                                       {10, 2000, 2000},
                                       {20, 90, 90},
                                       {600, 700, 700}}) {
    std::set<std::vector<u64>> steps;
    const DesignColumns columns = columns_of_design(n, d);
    for (const std::vector<u64>& x : std::span(columns).first(existing)) {
      std::vector<u64> up;
      std::vector<u64> down;
      for (size_t i = 1; i < n; ++i) {
        up.push_back((n + x[i] - x[i - 1]) % n);
        down.push_back(n - up.back());
      }
      steps.insert(std::min(up, down));
    }
    CHECK(steps.size() == existing);
  }
}

TEST_CASE("A design is a Latin hypercube, whose points are each uniform", "[search]") {
  Dice dice(32);
  for (u64 round = 1; round <= 24; ++round) {
    const u64 n = round < 9 ? round : dice.between(9, round < 20 ? 40 : 900);
    const size_t d = dice.between(1, n < 40 ? 90 : 20);
    CAPTURE(n, d);
    const std::vector<double> rows =
        rows_of("design", fmt::format("s={} n={} randomize=recommended seed={}", d, n, round));
    std::set<std::pair<size_t, u64>> cells;
    for (size_t i = 0; i < rows.size(); ++i) cells.emplace(i % d, rows[i] * static_cast<double>(n));
    CHECK(cells.size() == n * d);
  }
  // An event of several coordinates of one point, with columns of each kind. Its standard error is 0.005.
  double share = 0;
  for (int seed = 0; seed < 4000; ++seed) {
    const std::vector<double> x = rows_of("design", fmt::format("s=44 n=6 randomize=recommended seed={}", seed));
    share += x[44] < 0.7 && x[45] > 0.4 && x[50] < 0.5 && x[87] > 0.5 ? 1.0 / 4000 : 0;
  }
  CHECK(share == Approx(0.7 * 0.6 * 0.25).margin(0.015));
}

TEST_CASE("A design's table gives the points of the source, and is checked", "[search]") {
  for (const char* size : {"s=6 n=100", "s=60 n=8", "s=400 n=630"}) {
    const std::string csv = format_table(table_of(fmt::format("family=design {}", size)));
    CHECK(rows_of(read_source("f", csv).source, "randomize=recommended") ==
          rows_of("design", fmt::format("{} randomize=recommended", size)));
  }
  Table table = table_of("family=design s=8 n=10");
  std::swap(table.construction.coefficients[6][1], table.construction.coefficients[6][2]);
  CHECK(verify_table(table, false, 1).at(0).starts_with("dimension 7"));
  table.construction.coefficients[6][1] = table.construction.coefficients[6][2];
  check_refusal([&] { read_source("f", format_table(table)); }, "each number from 0 to 9 once");
}

}  // namespace cbs
