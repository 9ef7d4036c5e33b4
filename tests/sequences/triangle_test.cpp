#include <set>

#include "tests/measuring.hpp"

namespace cbs {
namespace {

/// Sources with how the points are drawns that randomize them.
std::vector<std::pair<std::string, std::string>> triangle_methods() {
  std::vector<std::pair<std::string, std::string>> methods{{"triangle:vdc", "randomize=nested"},
                                                           {"triangle:stratified", ""},
                                                           {"triangle:lattice", "randomize=shift"},
                                                           {"triangle:rank2", "randomize=shift"},
                                                           {"triangle:rank2", "randomize=shift base=3"},
                                                           {"triangle:rank1", "randomize=shift"},
                                                           {"triangle:rank1:lattice:1,433", "randomize=shift"}};
  for (const std::string map : {"drop", "sort", "mirror", "origami", "root", "shift", "rosenblatt"}) {
    methods.emplace_back("sobol", "randomize=digital-shift map=" + map);
  }
  return methods;
}

size_t distinct_abscissae(const std::vector<double>& rows) {
  std::set<double> values;
  for (size_t i = 0; i < rows.size(); i += 2) values.insert(rows[i]);
  return values.size();
}

}  // namespace

TEST_CASE("Every triangle method stays inside, with and without randomness", "[sequences]") {
  for (const auto& [source, how] : triangle_methods()) {
    for (const char* plain : {"", " randomize=none"}) {
      CAPTURE(source, how, plain);
      const std::vector<double> rows = rows_of(source, "s=2 n=300 triangle=1,1,5,1,1,-1 " + how + plain);
      REQUIRE(rows.size() == 600);
      double outside = 0;
      for (size_t i = 0; i < rows.size(); i += 2) {
        outside = std::max({outside, 1 - rows[i], rows[i + 1] - 1, (rows[i] - 1) / 4 + (1 - rows[i + 1]) / 2 - 1});
      }
      CHECK(outside < 1e-14);
    }
  }
}

TEST_CASE("Every randomized triangle method is unbiased, even with few points", "[sequences][large]") {
  constexpr u64 kReplicates = 4000;
  for (const auto& [source, how] : triangle_methods()) {
    for (const char* function : {"f2", "f3"}) {
      const Integrand integrand = read_integrand(function, std::nullopt);
      for (const Measurement& found : measured(source, how, integrand, {3, 50}, kReplicates)) {
        CAPTURE(source, how, function, found.points);
        CHECK(errors_from(integrand.exact.value(), found, kReplicates) < 4);
      }
    }
  }
}

TEST_CASE("Triangular van der Corput points share abscissae, and stratified ones do not", "[sequences]") {
  for (size_t k = 0; k <= 5; ++k) {
    CHECK(distinct_abscissae(rows_of("triangle:vdc", fmt::format("n=4^{}", k))) == (size_t{2} << k) - 1);
    CHECK(distinct_abscissae(rows_of("triangle:stratified", fmt::format("n=4^{}", k))) == size_t{1} << 2 * k);
  }
}

TEST_CASE("Extensible triangle methods keep their earlier points", "[sequences]") {
  for (const auto& [source, how] : triangle_methods()) {
    if (source == "triangle:lattice") continue;
    CAPTURE(source, how);
    std::vector<double> longer = rows_of(source, "s=2 n=70 " + how);
    longer.resize(26);
    CHECK(longer == rows_of(source, "s=2 n=13 " + how));
  }
}

TEST_CASE("A degenerate triangle is refused", "[sequences]") {
  check_refusal([] { rows_of("triangle:vdc", "n=4 triangle=0,0,0.1,0.1,0.3,0.3"); }, "degenerate");
  check_refusal([] { rows_of("triangle:vdc", "n=4 triangle=0,0,1,1"); }, "six coordinates");
}

}  // namespace cbs
