
#include "criteria/scramble/row_search.hpp"
#include "criteria/scramble/shift_variance.hpp"
#include "results/verify.hpp"
#include "sequences/digital.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

ShiftSettings shift_settings_of(const std::string& profiles, u64 points, size_t dimensions) {
  SettingsReader reader(Settings{{"profiles", profiles}});
  return read_shift_settings(reader, {{points}}, dimensions);
}

constexpr std::string_view kMixedProfiles =
    "profiles=analytic=3:0.2:dimensions=2,kinked=0.3:0.1/j,smooth=0.5:0.1:points=64,"
    "analytic=1:0.1:symmetric=true";

}  // namespace

TEST_CASE("shift-variance is the variance over all digital shifts", "[criteria]") {
  // prod_j (1 + c (x_j - 1/2)) has the kernel smooth=1, and gamma = c^2 / 12. Eight digits leave out 4^-8 of it.
  const PointSet points = measured_set_of("sobol", "s=2 n=8 randomize=linear seed=4").points;
  std::array<std::array<u64, 8>, 2> cells{};
  for (size_t j = 0; j < 2; ++j) points.coordinates[j]->cells(0, 256, cells.at(j));
  double squares = 0;
  for (u64 shifts = 0; shifts < 65536; ++shifts) {
    double mean = 0;
    for (size_t i = 0; i < 8; ++i) {
      const auto factor = [&](size_t j) {
        return 1 + 3 * ((static_cast<double>(cells.at(j)[i] ^ (shifts >> 8 * j & 255)) + 0.5) / 256 - 0.5);
      };
      mean += factor(0) * factor(1) / 8;
    }
    squares += (mean - 1) * (mean - 1) / 65536;
  }
  CHECK(shift_variances(shift_settings_of("smooth=1:0.75", 8, 2), points, 1)[0][3] == Approx(squares).epsilon(0.005));
}

TEST_CASE("A symmetric kernel is the other one at the points after the tent map", "[criteria]") {
  const PointSet points = measured_set_of("sobol", "s=1 n=2").points;
  // The tent map takes 2^m van der Corput points to two nets of half as many, whose lines' errors cancel.
  const auto variance = [&](const std::string& kernel) {
    return shift_variances(shift_settings_of(kernel, 64, 1), points, 1)[0];
  };
  CHECK(variance("smooth=1:1:symmetric=true")[6] < 1e-30);
  CHECK(variance("smooth=1:1:symmetric=true")[1] < 1e-30);
  CHECK(variance("smooth=1:1")[6] == Approx(0x1p-12));
}

TEST_CASE("The van der Corput points have the variance 1/n^2 of a line's, to all digits", "[criteria]") {
  const PointSet points = measured_set_of("sobol", "s=1 n=2").points;
  CHECK(shift_variances(shift_settings_of("smooth=1:1", 1 << 16, 1), points, 2)[0][16] ==
        Approx(0x1p-32).epsilon(1e-14));
}

TEST_CASE("The kernels' tables give the values of the plain path, with any instruction set", "[criteria]") {
  const MeasuredSet measured = measured_set_of("sobol", "s=5 n=2^2..2^11 randomize=linear criterion=shift-variance " +
                                                            std::string(kMixedProfiles) + ",normal=0.4:0.1");
  const std::vector<Rational> plain = measured.criterion->plain_values(measured.points, 1);
  const std::vector<Rational> values = values_of(measured);
  for (size_t j = 0; j < plain.size(); ++j) CHECK(to_double(values[j]) == Approx(to_double(plain[j])).epsilon(1e-9));
  on_every_instruction_set([&] { CHECK(values_of(measured) == values); });
}

TEST_CASE("A coordinate's cost is what it adds, and with a slope no other row does better", "[criteria]") {
  Dice dice(91);
  for (const char* kernel : {"kinked=0.3:0.3", "analytic=4:0.3", "normal=0.5:0.3", "kinked=0.8:0.3:symmetric=true",
                             "analytic=2:0.3:symmetric=true"}) {
    for (const bool is_singular : {false, true}) {
      CAPTURE(kernel, is_singular);
      const ShiftSettings settings = shift_settings_of(kernel, 32, 3);
      const std::string net =
          is_singular ? "matrices/8:4:2:1:0/c000000000000000:0:a000000000000000:6000000000000000:1/"
                        "9000000000000000:9800000000000000:1400000000000000:9000000000000000:0200000000000000"
                      : "sobol";
      Construction construction{&scramble_family(), 0, {}, std::vector(3, Coefficients{0}), open_net(net)};
      Products products(settings, false);
      const Products::Layer before = products.before(construction.points(), 2, 1);
      const Products::Layer none(1);
      const double without = products.variances(before, none, 2, 1)[0][5];
      RowSearch rows(products);
      rows.prepare(*matrix_of(*construction.net->coordinate(2)), 2, before, none, {{0, 0, 0, 0, 0, 1}}, 1);
      const RowSearch::Found found = rows.best_rows(0, 1e-18, 1);
      const auto added_by = [&](const Coefficients& row) {
        construction.coefficients[2] = row;
        return products.variances(before, products.from(construction.points(), 2, 3, 1), 2, 1)[0][5] - without;
      };
      CHECK(added_by(found.coefficients) == Approx(found.cost).epsilon(1e-9));
      for (int trial = 0; trial < 60 && kernel[0] == 'k'; ++trial) {
        Coefficients other = found.coefficients;
        const size_t a = dice.between(2, 9);
        other[a] = dice.between(0, (u64{1} << (a - 1)) - 1);
        CHECK(added_by(other) >= found.cost * (1 - 1e-9));
      }
    }
  }
}

TEST_CASE("A scramble verifies, keeps every C_2 value, and depends on neither threads nor instruction set",
          "[criteria]") {
  for (const char* flags : {"s=10 n=2^3..2^8 starts=3", "s=2 n=2^14 passes=1", "s=9 searched=3 n=2..4"}) {
    const std::string settings = fmt::format("family=scramble net=sobol {} {}", flags, kMixedProfiles);
    CAPTURE(settings);
    const Table table = table_of(settings, 1);
    const Loaded loaded = read_source("f", format_table(table));
    CHECK(verify_table(loaded.table.value(), true, 2).empty());
    on_every_instruction_set([&] { CHECK(format_table(table_of(settings, 3)) == format_table(table)); });
    const char* cells = "s=12 n=256 criterion=max";
    CHECK(values_of({loaded.source, settings_of(cells), ignore_warning}) == values_of(measured_set_of("sobol", cells)));
    Table altered = table;
    altered.construction.coefficients.back()[3] ^= 1;
    CHECK_FALSE(verify_table(altered, true, 1).empty());
  }
}

TEST_CASE("Later passes lower the variance, and the first coordinates go below what doubles resolve", "[criteria]") {
  const auto last_value = [](const char* flags) {
    return table_of(std::string("family=scramble net=sobol ") + flags).values.back();
  };
  CHECK(last_value("s=9 n=2^9 profiles=smooth=0.5:0.05 passes=3") <
        0.95 * last_value("s=9 n=2^9 profiles=smooth=0.5:0.05 passes=1"));
  CHECK(last_value("s=2 n=2^16 profiles=analytic=1:0.1") < 1e-20);
}

TEST_CASE("Scrambles that cannot be searched are refused by cause", "[criteria]") {
  const auto check = [](const std::string& settings, const char* words) {
    check_refusal([&] { const Plan plan(settings_of("family=scramble " + settings), open_net); }, words);
  };
  check("s=5 n=64", "--net");
  check("s=5 n=64 net=halton", "base 2");
  check("s=5000 n=64 net=sobol", "3667 dimensions");
  check("s=5 n=100 net=sobol", "powers of 2");
  check("s=5 n=2^25 net=sobol", "at most 2^24");
  check("s=5 n=64 net=sobol profiles=rough=1:1", "choose from analytic");
  check("s=5 n=64 net=sobol profiles=smooth=0.5:1:order=2", "small gamma");
  check("s=5 n=64 net=sobol criterion=max", "only");
}

}  // namespace cbs
