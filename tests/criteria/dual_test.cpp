#include "criteria/dual/long_variance.hpp"
#include "criteria/variance/variance_state.hpp"
#include "results/extension.hpp"
#include "results/verify.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "tests/helpers.hpp"

#include <fstream>

namespace cbs {
namespace {

Table lengthened(const Table& table, std::string_view settings) {
  const ScratchFolder folder;
  std::ofstream(folder / "t.csv") << format_table(table);
  const Plan plan(extended_search(settings_of(settings), folder / "t.csv", {}).settings, open_net);
  return make_table(plan, search(plan, 2));
}

std::vector<double> first_points(const Table& table, size_t dimensions, size_t count) {
  PointSet points = table.construction.points();
  points.coordinates.resize(dimensions);
  return point_rows(points, 0, count);
}

}  // namespace

TEST_CASE("Light dual vectors give the variances that the transforms give", "[criteria]") {
  for (const char* randomize : {"none", "linear"}) {
    for (size_t order = 2; order <= 3; ++order) {
      const MeasuredSet measured =
          measured_set_of("sobol", fmt::format("s=40 n=2^11 criterion=variance randomize={} weights=order:{}",
                                               randomize, order == 2 ? "0,1" : "0,0,1"));
      SettingsReader reader(measured.settings);
      const VarianceSettings settings = read_variance_settings(reader, measured.sample, 40);
      VarianceState state(settings);
      state.settle(measured.points.coordinates, 1);
      const TermValues terms = term_variances(measured.points, {11, 11, 20000, 40, {{{1, 1}, {1, 1}}}}, 11, 2);
      for (size_t decay = 0; decay < 2; ++decay)
        CHECK(terms[order - 2][decay] == Approx(state.variances()[decay][11]).epsilon(0.002));
    }
  }
}

TEST_CASE("The screens list the vectors that ranks count, with any instruction set", "[criteria]") {
  for (const char* settings : {"s=36 n=2^5..2^8 dual-from=2^5", "s=5 n=2^31..2^32 dual-from=2^27",
                               "s=70 n=2^12 dual-from=2^12 triple-dimensions=9"}) {
    CAPTURE(settings);
    const MeasuredSet measured = measured_set_of("sobol", std::string("criterion=variance ") + settings);
    const std::vector<Rational> plain = measured.criterion->plain_values(measured.points, 2);
    on_every_instruction_set([&] { CHECK(values_of(measured) == plain); });
  }
}

TEST_CASE("A table with columns from the dual verifies, and depends on neither threads nor instruction set",
          "[criteria]") {
  for (const char* settings :
       {"s=8 n=2^3..2^12 dual-from=2^7 beam=8 dual-beam=600 beam-parts=2", "s=4 n=2^32 dual-from=2^8 beam=8"}) {
    CAPTURE(settings);
    const Table table = table_of(std::string("family=sobol dual-vectors=100 ") + settings, 1);
    CHECK(verify_table(table, true, 2).empty());
    on_every_instruction_set([&] {
      CHECK(format_table(table_of(std::string("family=sobol dual-vectors=100 ") + settings, 3)) == format_table(table));
    });
    Table altered = table;
    altered.construction.coefficients.back().back() ^=
        altered.construction.coefficients.back().size() == 33 ? 0x7ffffffe : 0x7fe;
    CHECK_FALSE(verify_table(altered, false, 1).empty());
  }
}

TEST_CASE("Lengthening keeps the points that a table had, and its kept coordinates whole", "[criteria]") {
  const Table shorter = lengthened(table_of("family=sobol s=3 n=16"), "s=7 n=2^3..2^6 lengthen-from=4");
  for (const char* settings :
       {"n=2^3..2^9", "s=9 n=2^3..2^9 lengthen-from=3", "s=9 n=2^3..2^28 dual-from=2^8", "n=2^8 criterion=max"}) {
    CAPTURE(settings);
    const Table longer = lengthened(shorter, settings);
    CHECK(first_points(longer, 7, 64) == first_points(shorter, 7, 64));
    CHECK(degree_of(longer.construction.coefficients[6].front()) >= floor_log(2, plan_of(longer).sample().largest()));
    CHECK(longer.construction.coefficients[1] == shorter.construction.coefficients[1]);
    CHECK(verify_table(read_source("f", format_table(longer)).table.value(), true, 2).empty());
  }
}

TEST_CASE("A lengthened table extends to what a longer search would have found", "[criteria]") {
  const Table shorter = table_of("family=sobol s=5 n=64");
  const std::string settings = "n=2^6..2^10 dual-from=2^9 lengthen-from=2";
  CHECK(format_table(lengthened(lengthened(shorter, settings), "s=8")) ==
        format_table(lengthened(shorter, "s=8 " + settings)));
}

}  // namespace cbs
