#include <set>

#include "criteria/measures/quality.hpp"
#include "search/plain_search.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

void check_against_plain(const std::string& settings) {
  CAPTURE(settings);
  const Plan plan(settings_of(settings), open_net);
  const Construction expected = plain_search(plan, nullptr, 2);
  const std::vector<Rational> values = plan.criterion().plain_values(expected.points(), 2);
  const Outcome found = search(plan, 1);
  REQUIRE(found.construction.coefficients == expected.coefficients);
  for (size_t j = 0; j < values.size(); ++j) CHECK(found.values[j] == Approx(to_double(values[j])).epsilon(1e-12));
  const std::string bytes = format_table(make_table(plan, found));
  on_every_instruction_set([&] { CHECK(format_table(table_of(settings, 2)) == bytes); });
  CHECK(format_table(table_of(settings, 5)) == bytes);
}

void check_random_searches(u64 seed, int rounds, u64 most_dimensions, u64 most_points) {
  Dice dice(seed);
  for (int round = 0; round < rounds; ++round) {
    const std::string family =
        dice.one_of({"halton", "faure", "faure matrix=toeplitz", "lattice", "lattice method=korobov"});
    std::string settings = fmt::format("family={} s={}", family, dice.between(1, most_dimensions));
    settings += fmt::format(" n={}", dice.between(2, most_points));
    if (!family.starts_with("lattice")) settings += dice.one_of({"", "", ",64", " start=1", " start=2^40"});
    settings += " criterion=" + dice.one_of({"max", "max", "max", "mean", "gain gain-levels=6,3,2"});
    settings += dice.one_of({" window=3", " order=2 window=all", " order=3 window=all,2", " order=4 window=3"});
    settings += dice.one_of({"", "", "", " criterion-base=3", " depth=11", " depth=4", " candidates=5 seed=3"});
    if (family != "lattice method=korobov") settings += dice.one_of({"", "", " passes=2"});
    check_against_plain(settings);
  }
}

}  // namespace

TEST_CASE("Pruned searches equal plain ones, on any threads and instruction set", "[search]") {
  check_random_searches(41, 16, 7, 90);
}

TEST_CASE("Larger pruned searches equal plain ones", "[search][large]") {
  check_random_searches(42, 16, 14, 300);
  check_against_plain("family=halton preset=dong-lemieux s=45 narrow-window=3@30");
  check_against_plain("family=halton s=40 n=200,511 criterion=gain");
  check_against_plain("family=halton s=12 n=100 depth=all order=2 criterion-base=own");
  check_against_plain("family=lattice s=6 n=2^8..2^11");
  check_against_plain("family=lattice s=5 n=3001");
}

TEST_CASE("Digit forecasts, culprits and bounded counts give the plain search's tables", "[search][large]") {
  check_against_plain("family=halton s=11 n=4096,5000 window=2 start=7");
  check_against_plain("family=halton s=7 n=4100 window=2 passes=2");
  check_against_plain("family=faure s=3 base=11 n=4500 matrix=toeplitz");
}

TEST_CASE("Screening by forecast and by culprits gives the plain result", "[search]") {
  check_against_plain("family=faure s=4 base=17 n=200");
  check_against_plain("family=lattice s=4 n=307");
  check_against_plain("family=faure s=4 base=101 n=130 inherit=true");
}

TEST_CASE("Fast and direct CBC under p-alpha equal the plain search", "[search]") {
  for (const char* settings :
       {"n=127", "n=128 alpha=4", "n=243 alpha=6", "n=120", "n=2^4..2^7", "n=32,128", "n=101 method=korobov", "n=2",
        "n=131 weights=product:0.1", "n=131 weights=order-dependent:1,0,0.5", "n=128 weights=pod:l!:0.1/j^2",
        "n=127 weights=product:1,0,1,1"}) {
    check_against_plain(std::string("family=lattice criterion=p-alpha s=4 ") + settings);
  }
}

TEST_CASE("Counting criteria search direction numbers as the plain search does", "[search]") {
  for (const char* settings :
       {"n=64 criterion=max", "n=16,32 criterion=mean", "n=32 criterion=gain passes=2", "n=2 criterion=max"})
    check_against_plain(std::string("family=sobol s=4 ") + settings);
}

TEST_CASE("Exact ties under p-alpha go to the smallest candidate", "[search]") {
  const auto generators = [](const std::string& settings) {
    return factors_of(table_of("family=lattice criterion=p-alpha " + settings).construction);
  };
  CHECK(generators("s=2 n=84").back() == 19);
  CHECK(generators("s=3 n=24 weights=pod:l!:0.5^j").back() == 5);
  CHECK(generators("s=33 n=2^2..2^7 weights=product:0.034 method=korobov")[1] == 3);
}

TEST_CASE("No rounding decides a p-alpha search, at any small n", "[search][large]") {
  Dice dice(43);
  for (u64 n = 3; n < 200; ++n) {
    const std::string settings =
        fmt::format("family=lattice criterion=p-alpha s={} n={}{} weights={} alpha={} method={}", dice.between(2, 5), n,
                    n % 16 == 0 && is_power_of(2, n) ? ",8" : "",
                    dice.one_of({"product:1", "product:0.1", "pod:l!:0.5^j", "order:1,1"}),
                    dice.one_of({"2", "2", "4"}), dice.one_of({"cbc", "cbc", "korobov"}));
    CAPTURE(settings);
    const Plan plan(settings_of(settings), open_net);
    CHECK(search(plan, 1).construction.coefficients == plain_search(plan, nullptr, 1).coefficients);
  }
}

TEST_CASE("Triangular matrices, powers and lattice profiles are searched as the plain search does", "[search]") {
  check_against_plain("family=faure s=4 base=7 n=49 matrix=triangular order=2 depth=all");
  check_against_plain("family=faure s=3 n=20 matrix=triangular criterion=gain passes=3");
  check_against_plain("family=halton s=7 n=50,80 criterion=mean power=6");
  check_against_plain(
      "family=lattice s=6 n=2^4..2^8 criterion=p-alpha "
      "profiles=4:1/j:points=64,2:0.1:order=2,6:0.5:dimensions=4:share=3");
}

TEST_CASE("Small bases are screened and counted as the plain search does", "[search]") {
  for (const char* settings : {"n=250 criterion-base=3", "n=300 criterion-base=4", "n=130,260 criterion-base=5",
                               "n=90 criterion-base=3 criterion=gain gain-levels=4,2"}) {
    check_against_plain(std::string("family=faure base=29 s=4 ") + settings);
  }
}

TEST_CASE("Ratios from a table give the plain search's lattices under gain", "[search]") {
  for (const char* settings : {"n=2..128", "n=101", "n=90 order=3", "n=3^1..3^4 gain-levels=9,4 depth=4",
                               "n=64 passes=2 coordinate-weights=1/j", "n=77 start=5 gain-levels=3,5"}) {
    check_against_plain(std::string("family=lattice criterion=gain s=5 ") + settings);
  }
}

TEST_CASE("Short vectors give the plain search's large lattices under max", "[search][large]") {
  for (const char* settings : {"n=2^15 candidates=40", "n=40009 candidates=30", "n=2^14..2^15 candidates=12"}) {
    const Plan plan(settings_of(std::string("family=lattice s=4 ") + settings), open_net);
    const auto [found, values] = search(plan, 2);
    CHECK(plain_search(plan, &found, 2).coefficients == found.coefficients);
    CHECK(values.back() == to_double(plan.criterion().plain()(found.points(), 3, 4, std::nullopt)));
  }
}

TEST_CASE("Short vectors give the plain search's lattices under mean", "[search][large]") {
  for (const char* settings : {"s=3 n=2^11", "s=4 n=2053 candidates=60 power=3", "s=4 n=2^10..2^12 candidates=40",
                               "s=4 n=4620 candidates=30 order=4 depth=10", "s=4 n=2^15 candidates=12"}) {
    check_against_plain(std::string("family=lattice criterion=mean ") + settings);
  }
}

TEST_CASE("A generator returns only when all are used, and with a warning", "[search]") {
  const std::vector<u64> generators = factors_of(table_of("family=lattice s=20 n=31 window=1").construction);
  CHECK(std::set(generators.begin(), generators.begin() + 15).size() == 15);
  CHECK(Plan(settings_of("family=lattice s=16 n=31"), open_net).space().warning().has_value());
  CHECK_FALSE(Plan(settings_of("family=lattice s=15 n=31"), open_net).space().warning().has_value());
}

TEST_CASE("Searched Faure sequences keep t = 0", "[search]") {
  for (const std::string matrix : {"diagonal", "toeplitz", "triangular"}) {
    const PointSet points = table_of("family=faure s=7 n=343 matrix=" + matrix).construction.points();
    CHECK(t_value(points, {{{343}, 0}, 7, kLargestOrder, {kAll}, std::nullopt, kAll}, 2) == 0);
  }
}

TEST_CASE("A second pass never raises the total gain", "[search]") {
  const auto total = [](const char* passes) {
    const std::vector<double> values =
        table_of(std::string("family=halton s=15 n=300 criterion=gain order-weights=1 passes=") + passes).values;
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  CHECK(total("2") < total("1"));
}

TEST_CASE("Settings that make no search are refused by name", "[search]") {
  const auto check = [](const char* settings, const char* words) {
    check_refusal([&] { const Plan plan(settings_of(settings), open_net); }, words);
  };
  check("family=halton s=5 n=1", "-n must be at least 2");
  check("family=halton s=0 n=10", "-s must be at least 1");
  check("family=sobel s=5 n=10", "unknown family");
  check("family=halton s=5 n=10 alpha=4", "--alpha does not apply");
  check("family=halton s=5 n=10 criterion=p-alpha", "lattices only");
  check("family=faure s=5 n=10 base=15", "not prime");
  check("family=faure s=5 n=10 base=3", "too small");
  check("family=lattice s=5 n=16 criterion=p-alpha weights=product:-0.1", "negative");
  check("family=lattice s=5 n=16 criterion=gain order-weights=1,-1", "negative");
}

}  // namespace cbs
