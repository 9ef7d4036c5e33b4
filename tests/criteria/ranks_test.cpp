#include "criteria/measures/quality.hpp"
#include "results/verify.hpp"
#include "search/plain_search.hpp"
#include "sequences/digital.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

/// Some of its matrices are singular.
Source random_source(Dice& dice, u32 base, size_t dimensions, size_t columns) {
  std::vector<GeneratingMatrix> matrices(dimensions, {base, columns + 1, {}, 1});
  for (GeneratingMatrix& matrix : matrices) {
    for (size_t c = 0; c < columns; ++c)
      matrix.columns.push_back(dice.between(0, static_cast<u64>(power(base, matrix.rows)) - 1));
  }
  return source_of(digital_net(matrices));
}

std::vector<std::string> findings_of(const PointSet& points, const Scope& scope) {
  std::vector<std::string> found;
  measure_projections(points, scope, 2, [&](const Finding& own) {
    found.push_back(join(own.value.k(), " ") + ": " + to_fraction(own.value.exact()));
  });
  return found;
}

}  // namespace

TEST_CASE("Ranks give the values, shapes, t and c.q.e. that counting gives", "[criteria]") {
  Dice dice(90);
  for (int trial = 0; trial < 24; ++trial) {
    const u32 base = std::array<u32, 4>{2, 2, 3, 5}.at(trial % 4);
    const size_t m = floor_log(base, 130);
    const std::string settings = fmt::format("n={0}^{1},{0}^{2} criterion-base={0} criterion={3} order={4}{5}", base,
                                             m - 1, m, dice.one_of({"max", "mean", "gain"}), dice.between(2, 3),
                                             dice.one_of({"", " depth=all", " depth=4"}));
    CAPTURE(settings);
    const MeasuredSet measured(random_source(dice, base, 4, m), settings_of(settings), ignore_warning);
    REQUIRE(measured.scope().by_ranks());
    CHECK(values_of(measured) == measured.criterion->plain_values(measured.points, 1));
    Scope by_ranks = measured.scope();
    Scope counted = by_ranks;
    counted.sample.net_base = 0;
    CHECK(findings_of(measured.points, by_ranks) == findings_of(measured.points, counted));
    by_ranks.sample.sizes = counted.sample.sizes = {measured.sample.largest()};
    by_ranks.windows = counted.windows = {trial % 3 == 0 ? 2 : kAll};
    CHECK(t_value(measured.points, by_ranks, 2) == t_value(measured.points, counted, 2));
    CHECK(find_dependence(measured.points, by_ranks, 2).value_or(Finding()).projection ==
          find_dependence(measured.points, counted, 2).value_or(Finding()).projection);
  }
}

TEST_CASE("Part of a net, or another base, is counted", "[criteria]") {
  for (const char* settings : {"n=100", "n=64 start=3", "n=64 criterion-base=3", "n=64 randomize=nested"})
    CHECK_FALSE(measured_set_of("sobol", std::string("s=3 ") + settings).scope().by_ranks());
}

TEST_CASE("Nets of billions of points have the values that their t implies", "[criteria]") {
  // With t = 0, C_b(k) = (n - b^|k|) / (n - 1), which is largest at the first level.
  CHECK(values_of(measured_set_of("sobol", "s=2 n=2^32")).back() == ratio((u64{1} << 32) - 2, (u64{1} << 32) - 1));
  const MeasuredSet faure = measured_set_of("faure", "s=7 n=7^11 criterion-base=own");
  CHECK(values_of(faure).back() == ratio(power(7, 11) - 7, power(7, 11) - 1));
  CHECK(t_value(faure.points, faure.whole_scope(), 2) == 0);
}

TEST_CASE("Valuing all of a Sobol' column's choices at once finds the plain search's table", "[criteria]") {
  for (const char* settings :
       {"s=7 n=64", "s=5 n=8..32 depth=all passes=2", "s=6 n=32 order=4 window=all", "s=5 n=64 depth=4 candidates=5"}) {
    CAPTURE(settings);
    const Table table = table_of(std::string("family=sobol criterion=max ") + settings);
    const Plan plan = plan_of(table);
    REQUIRE(plan.method<Transforming>() != nullptr);
    CHECK(plain_search(plan, nullptr, 2).coefficients == table.construction.coefficients);
    CHECK(verify_table(table, false, 2).empty());
  }
}

}  // namespace cbs
