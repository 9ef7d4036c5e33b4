#include "search/explanation.hpp"
#include "search/plain_search.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

constexpr std::string_view kScreenNames =
    "digit-forecast lag-sums lag-count short-vectors likely-shapes vector-count culprits bounded-count";

/// A criterion heeds the variable as it was when the criterion was made.
Plan forced_plan(const std::string& settings, const std::string& screens) {
  struct Forcing {
    explicit Forcing(const std::string& text) { setenv("CBSEARCH_SCREENS", text.c_str(), 1); }  // NOLINT(*-mt-unsafe)
    Forcing(const Forcing&) = delete;
    Forcing& operator=(const Forcing&) = delete;
    ~Forcing() { unsetenv("CBSEARCH_SCREENS"); }  // NOLINT(*-mt-unsafe)
  };
  const Forcing forcing(screens);
  return {settings_of(settings), open_net};
}

std::string route_of(const std::string& settings, const std::string& screens = "") {
  const std::string last = explain_search(forced_plan(settings, screens)).back();
  return last.substr(last.find(": ") + 2);
}

std::string some_windowed_search(Dice& dice, u64 most_points) {
  const std::string family = dice.one_of(
      {"halton s=7", "faure s=4 base=13", "faure s=3 base=5 matrix=toeplitz", "lattice s=4", "lattice s=4"});
  const bool is_lattice = family.starts_with("lattice");
  const u64 n = dice.between(0, 1) == 0 ? dice.between(8, most_points) : std::bit_floor(dice.between(32, most_points));
  std::string settings = fmt::format("family={} n={}", family, n);
  if (n % 8 == 0 && std::has_single_bit(n) && dice.between(0, 2) == 0) settings += fmt::format(",{}", n / 4);
  settings += is_lattice ? " candidates=12" : dice.one_of({"", "", " start=5"});
  const std::string rule = dice.one_of({"max", "max", "max inherit=true", "mean", "mean power=3"});
  settings += " criterion=" + rule + dice.one_of({" window=2", " window=3", " order=2", " order=4 window=3"});
  settings += dice.one_of({"", " depth=10", " depth=10", " depth=11", " depth=6", " depth=3", " criterion-base=3"});
  return settings + (rule == "max inherit=true" ? "" : dice.one_of({"", "", "", " passes=2"}));
}

/// Returns the routes that were taken.
std::string check_routes(u64 seed, int rounds, u64 most_points) {
  Dice dice(seed);
  std::string taken;
  for (int round = 0; round < rounds; ++round) {
    const std::string settings = some_windowed_search(dice, most_points);
    const Plan plan = forced_plan(settings, "all=off");
    const Outcome counted = search(plan, 1);
    CAPTURE(settings);
    REQUIRE(plain_search(plan, &counted.construction, 2).coefficients == counted.construction.coefficients);
    std::vector<std::string> choices{"all=on", "all=on,vector-count=off", ""};
    for (const std::string_view name : split(kScreenNames)) {
      choices.push_back(fmt::format("all=off,{}=on", name));
      choices[2] += fmt::format("{}={},", name, dice.one_of({"on", "off"}));
    }
    std::set<std::vector<std::string>> tried{explain_search(plan)};
    for (const std::string& screens : choices) {
      CAPTURE(screens);
      const Plan forced = forced_plan(settings, screens);
      const auto [route, is_new] = tried.insert(explain_search(forced));
      if (!is_new) continue;
      taken += join(*route, " ");
      const Outcome found = search(forced, dice.between(1, 2));
      CHECK(found.construction.coefficients == counted.construction.coefficients);
      CHECK(found.values == counted.values);
    }
  }
  return taken;
}

}  // namespace

TEST_CASE("Every route gives the plain definition's winners", "[search]") { check_routes(61, 10, 200); }

TEST_CASE("Every route of larger searches gives them too, and each screen is among those routes", "[search][large]") {
  const std::string taken = check_routes(62, 60, 1100);
  for (const std::string_view name : split(kScreenNames)) {
    CAPTURE(name);
    CHECK(taken.find(name) != std::string::npos);
  }
}

TEST_CASE("A problem takes the route that suits it", "[search]") {
  CHECK(route_of("family=halton s=20 n=10000") == "digit-forecast, culprits, bounded-count, count by histograms");
  CHECK(route_of("family=halton s=20 n=10000 criterion=mean") == "digit-forecast, bounded-count, count by histograms");
  CHECK(route_of("family=faure s=31 n=1000") == "digit-forecast, count by histograms");
  CHECK(route_of("family=faure s=31 n=1000", "digit-forecast=off") == "count by histograms");
  CHECK(route_of("family=lattice s=4 n=1021 depth=all") == "lag-count, count by refinement");
  CHECK(route_of("family=lattice s=4 n=2^20") == "lag-sums, short-vectors, vector-count");
  CHECK(route_of("family=lattice s=4 n=1021 criterion=gain order=3") == "ratios, walsh, sum");
  check_refusal([] { route_of("family=halton s=3 n=9", "culprit=on"); }, "choose from lag-sums");
  check_refusal([] { route_of("family=halton s=3 n=9", "culprits"); }, "NAME=on or NAME=off");
}

}  // namespace cbs
