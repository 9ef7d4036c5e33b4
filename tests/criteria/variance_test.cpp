#include <bit>

#include "criteria/measures/pair_ranks.hpp"
#include "criteria/measures/quality.hpp"
#include "criteria/variance/beam.hpp"
#include "search/plain_search.hpp"
#include "sequences/families/sobol.hpp"
#include "tests/measuring.hpp"

namespace cbs {
namespace {

/// Any matrices at all, singular ones too.
PointSet random_net(Dice& dice, size_t dimensions, size_t columns, size_t digits) {
  std::vector<GeneratingMatrix> matrices(dimensions, {2, digits, {}, 0});
  for (GeneratingMatrix& matrix : matrices) {
    for (size_t c = 0; c < columns; ++c) matrix.columns.push_back(dice.between(0, (u64{1} << digits) - 1));
  }
  return digital_net(matrices);
}

VarianceSettings variance_settings(std::string_view text, size_t dimensions) {
  SettingsReader reader(settings_of(text));
  const Sample sample = read_sample(reader);
  return read_variance_settings(reader, sample, dimensions);
}

/// Owen's (1997) gain, by its definition: a sum over all pairs of points.
double owen_gain(const std::vector<std::vector<u64>>& cells, size_t digits, std::span<const size_t> u, const Shape& k) {
  const size_t n = cells.front().size();
  double sum = 0;
  for (size_t pair = 0; pair < n * n; ++pair) {
    double product = 1;
    for (size_t r = 0; r < u.size(); ++r) {
      const u64 difference = cells[u[r]][pair / n] ^ cells[u[r]][pair % n];
      const auto agree = [&](size_t count) {
        return difference >> (digits - std::min(count, digits)) == 0 ? 1.0 : 0.0;
      };
      product *= 2 * agree(k[r] + 1U) - agree(k[r]);
    }
    sum += product;
  }
  return sum / static_cast<double>(n);
}

CoordinatePtr coordinate_with(const std::vector<u64>& numbers) {
  return sobol_coordinate({numbers.size(), 0, numbers});
}

}  // namespace

TEST_CASE("The variance is Owen's double sum", "[criteria]") {
  constexpr size_t kDigits = 4;
  constexpr double kDecay = 0.3;
  const std::array<double, 3> gamma{0.7, 0.35, 0.175};
  Dice dice(71);
  for (int round = 0; round < 5; ++round) {
    const PointSet net = random_net(dice, 3, 4, kDigits);
    std::vector<std::vector<u64>> cells(3, std::vector<u64>(16));
    for (size_t j = 0; j < 3; ++j) net.coordinates[j]->numerators(0, cells[j]);
    double variance = 0;
    for (const Projection& u : std::vector<Projection>{{0}, {1}, {2}, {0, 1}, {0, 2}, {1, 2}, {0, 1, 2}}) {
      for_each_shape(u.size(), {0, kDigits, kAll}, [&](const Shape& k) {
        double weight = 1;
        // All levels past the last digit have one gain, so they are taken together.
        for (size_t r = 0; r < u.size(); ++r)
          weight *= gamma[u[r]] * std::pow(kDecay, k[r]) * (k[r] < kDigits ? 1 - kDecay : 1);
        variance += weight * owen_gain(cells, kDigits, u, k) / 16;
      });
    }
    const MeasuredSet measured(source_of(net), settings_of("n=16 criterion=variance profiles=0.3:1.4/2^j"),
                               ignore_warning);
    CHECK(to_double(values_of(measured).back()) == Approx(variance).epsilon(1e-12));
  }
}

TEST_CASE("Walsh coefficients give the sum over the points, for any net and profile", "[criteria]") {
  Dice dice(72);
  for (int round = 0; round < 40; ++round) {
    const size_t columns = dice.between(2, 8);
    const PointSet net = random_net(dice, dice.between(1, 7), columns, dice.between(1, 14));
    std::string settings = fmt::format("n=2..2^{} criterion=variance", columns);
    settings += dice.one_of({"", " weights=product:0.3", " weights=pod:l!:1/j decay=0.125,0.9",
                             " weights=order:0.1,0,0.5", " profiles=0.25:1/j:symmetric=true,0.25:0.3",
                             " profiles=0.4:1/j:fade=0.6,0.4:1:dimensions=3:share=3,0.2:2:order=3:fade=0.5"});
    settings += dice.one_of(
        {"", " order=1", " order=3", " window=1", " window=3 order=4", " size-weights=n", " randomize=linear"});
    CAPTURE(settings);
    const MeasuredSet measured(source_of(net), settings_of(settings), ignore_warning);
    const std::vector<Rational> plain = measured.criterion->plain_values(measured.points, 1);
    const std::vector<Rational> fast = values_of(measured);
    for (size_t j = 0; j < plain.size(); ++j) CHECK(to_double(fast[j]) == Approx(to_double(plain[j])).epsilon(1e-12));
  }
}

TEST_CASE("One coordinate has the variance of stratified sampling, however small", "[criteria]") {
  CHECK(to_double(values_of(measured_set_of("sobol", "s=1 n=2^18 criterion=variance profiles=0.25:1")).front()) ==
        Approx(0x1p-54).epsilon(1e-13));
}

TEST_CASE("The variance is that measured on a product integrand", "[criteria][large]") {
  // The factors of g are linear, so R is 1/4 and gamma is c^2 / 12.
  const double predicted =
      to_double(values_of(measured_set_of("sobol", "s=6 n=64 criterion=variance profiles=0.25:1/12")).back());
  const Measurement found = measured("sobol", "randomize=nested", read_integrand("g:c=1", 6), {64}, 8000).front();
  CHECK(found.variance.value() == Approx(predicted).epsilon(0.06));
  // Those of g1 are symmetric.
  const double symmetric = to_double(
      values_of(measured_set_of("sobol", "s=6 n=64 criterion=variance profiles=0.25:1/(3*(1+j)^2):symmetric=true"))
          .back());
  CHECK(measured("sobol", "randomize=nested", read_integrand("g1", 6), {64}, 8000).front().variance.value() ==
        Approx(symmetric).epsilon(0.06));
}

TEST_CASE("One transform values a column's candidates as trying each does", "[criteria]") {
  Dice dice(73);
  for (size_t columns = 1; columns <= 14; columns += columns < 8 ? 1 : 6) {
    const char* profiles =
        columns % 4 == 0 ? "" : " profiles=0.2:1,0.3:0.1/j,0.5:1:order=2,0.3:0.2:fade=0.5:symmetric=true";
    const VarianceSettings settings = variance_settings(fmt::format("n=2^{}{}", columns, profiles), 9);
    VarianceState state(settings);
    state.settle(joe_kuo_numbers(8).points().coordinates, 1);
    ColumnTerms terms;
    const size_t last = columns - 1;
    state.fill_terms(last, terms);
    Path path;
    for (size_t c = 0; c < last; ++c)
      path.inverse[c] = static_cast<u32>((2 * dice.between(0, 1 << 20) + 1) << c) & ((1U << last) - 1);
    const auto extensions = [&] {
      Selection all(size_t{1} << last);
      offer_extensions(terms, path, 0, 1, all);
      return std::move(all).sorted();
    };
    const std::vector<Extension> found = extensions();
    REQUIRE(found.size() == size_t{1} << last);
    for (size_t i = 0; i < found.size(); i += 1 + found.size() / 256) {
      const double value =
          state.value(*coordinate_with(Beam(settings).direction_numbers(longer_path(path, last, found[i].bits))), 1);
      CHECK(found[i].growth ==
            Approx((value - state.line().base) / state.line().slope).epsilon(0).margin(1e-6 * found.back().growth));
    }
    on_every_instruction_set([&] {
      CHECK(std::ranges::equal(extensions(), found, [](const Extension& a, const Extension& b) {
        return a.bits == b.bits && a.growth == b.growth;
      }));
    });
  }
}

TEST_CASE("A beam as wide as the field finds the optimum", "[criteria]") {
  for (const char* parts : {"1", "5"}) {
    const Table table = table_of(std::string("family=sobol s=6 n=4..32 beam=1024 beam-parts=") + parts);
    const VarianceSettings settings = variance_settings("n=4..32", 6);
    VarianceState state(settings);
    const PointSet points = table.construction.points();
    for (size_t j = 1; j < 6; ++j) {
      state.settle(std::span(points.coordinates).first(j), 1);
      double best = 1e300;
      for (u64 all = 0; all < 1024; ++all) {
        std::vector<u64> numbers;
        for (u64 rest = all, c = 0; c < 5; rest >>= c++) numbers.push_back(2 * (rest % (1U << c)) + 1);
        best = std::min(best, state.value(*coordinate_with(numbers), 1));
      }
      CHECK(table.values[j] == Approx(best).epsilon(1e-6));
    }
  }
}

TEST_CASE("t-values by rank equal those by counting", "[criteria]") {
  Dice dice(74);
  for (int round = 0; round < 60; ++round) {
    const size_t m = dice.between(1, 8);
    const PointSet net =
        round % 2 == 0 ? random_net(dice, 4, m, dice.between(1, 10)) : joe_kuo_numbers(dice.between(2, 9)).points();
    const std::vector<BinaryRows> rows = rows_of_net(net, m);
    const Scope pairs{{{u64{1} << m}, 0}, 2, 2, {kAll}, std::nullopt, kAll};
    CHECK(pair_t_value(rows.back(), rows.front(), m) ==
          t_value({{net.coordinates.back(), net.coordinates.front()}}, pairs, 1));
    CHECK(worst_pair_t_value(rows, m) == t_value(net, pairs, 1));
  }
}

TEST_CASE("Property A holds for Joe and Kuo's numbers, and not for a repeated coordinate", "[criteria]") {
  PointSet net = joe_kuo_numbers(60).points();
  CHECK(property_a_dimensions(net) == 60);
  net.coordinates[7] = net.coordinates[3];
  CHECK(property_a_dimensions(net) == 7);
}

}  // namespace cbs
