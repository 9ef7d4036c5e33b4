#include "tests/measuring.hpp"

#include <numbers>
#include <numeric>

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

TEST_CASE("The diffusion integrand is the mean of the finite element solution", "[integration]") {
  const Integrand integrand = read_integrand("diffusion:s=3,decay=1.5", std::nullopt);
  const std::vector<double> y{0.9, 0.2, 0.7};
  constexpr size_t kCells = 128;
  std::vector<double> a(kCells, 1);
  for (size_t cell = 0; cell < kCells; ++cell) {
    for (size_t j = 1; j <= y.size(); ++j)
      a[cell] += (y[j - 1] - 0.5) * std::pow(j, -1.5) *
                 std::sin(static_cast<double>(j * (2 * cell + 1)) * std::numbers::pi / (2 * kCells));
  }
  // The tridiagonal system of the inner nodes, by elimination.
  std::vector<double> pivots(kCells);
  std::vector<double> u(kCells + 1);
  for (size_t i = 1; i < kCells; ++i) {
    const double ratio = i == 1 ? 0 : a[i - 1] / pivots[i - 1];
    pivots[i] = a[i - 1] + a[i] - ratio * a[i - 1];
    u[i] = 1.0 / (kCells * kCells) + ratio * u[i - 1];
  }
  for (size_t i = kCells - 1; i > 0; --i) u[i] = (u[i] + a[i] * u[i + 1]) / pivots[i];
  CHECK(integrand.at(y) == Approx(std::accumulate(u.begin(), u.end(), 0.0) / kCells).epsilon(1e-11));
  CHECK(read_integrand("diffusion", std::nullopt).at(std::vector(100, 0.5)) == Approx(1.0 / 12).epsilon(1e-4));
  check_refusal([] { read_integrand("diffusion:decay=1,amplitude=2", std::nullopt); }, "can be 0");
}

}  // namespace cbs
