#include "tests/measuring.hpp"

#include <numbers>

namespace cbs {

TEST_CASE("The models of few dimensions have their closed forms", "[integration]") {
  for (const char* name :
       {"ishigami", "normal-probability", "normal-probability:s=1", "keister", "keister:s=3,reversed=true,skip=2"}) {
    const Integrand integrand = read_integrand(name, std::nullopt);
    CHECK(measured("sobol", "randomize=nested", integrand, {4096}, 4).front().estimate ==
          Approx(integrand.exact.value_or(0)).margin(2e-3));
  }
  // Papageorgiou and Traub (1997) give -1356914 for 25 dimensions.
  CHECK(read_integrand("keister", 25).exact.value_or(0) * std::pow(std::numbers::pi, 12.5) ==
        Approx(-1356914).epsilon(1e-6));
}

TEST_CASE("The engineering models have their known values at the centre", "[integration]") {
  const std::vector<double> centre(10, 0.5);
  for (const auto& [name, value] : {std::pair{"borehole", 70.8729},
                                    {"otl-circuit", 5.31062},
                                    {"piston", 0.464397},
                                    {"wing-weight", 267.625},
                                    {"logit", 1.0 / 64},
                                    {"cantilever", 4.34389}}) {
    const Integrand integrand = read_integrand(name, std::nullopt);
    CHECK(integrand.at(std::span(centre).first(integrand.dimensions)) == Approx(value).epsilon(1e-5));
  }
  CHECK(read_integrand("robot-arm", std::nullopt).at(std::array{0.0, 0.25, 0.0, 0.0, 0.3, 0.1, 0.1, 0.2}) ==
        Approx(0.5));
}

TEST_CASE("An integrand can take later coordinates, in reverse", "[integration]") {
  const Integrand moved = read_integrand("ishigami:skip=1,reversed=true", std::nullopt);
  CHECK(moved.dimensions == 4);
  CHECK(moved.at(std::array{0.9, 0.1, 0.2, 0.3}) ==
        read_integrand("ishigami", std::nullopt).at(std::array{0.3, 0.2, 0.1}));
}

}  // namespace cbs
