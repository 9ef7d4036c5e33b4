#include "criteria/measures/discrepancy.hpp"
#include "tests/measuring.hpp"

namespace cbs {
namespace {

Measurement by_sobol(const std::string& function, u64 n, const std::string& how = "") {
  return measured("sobol", "randomize=linear " + how, read_integrand(function, std::nullopt), {n}, 32).front();
}

}  // namespace

TEST_CASE("Integrands average to their closed forms", "[integration][large]") {
  for (const std::string name :
       {"g", "g:c=0.25,s=96", "g1", "g1:a=j^2", "h0", "h1", "sloan-joe", "genz-oscillatory", "genz-product-peak",
        "genz-corner-peak", "genz-gaussian", "genz-continuous", "genz-discontinuous", "f1", "f2", "f3"}) {
    const Integrand integrand = read_integrand(name, std::nullopt);
    const Measurement found = by_sobol(name, 8192);
    CAPTURE(name, found.estimate, integrand.exact.value());
    CHECK(errors_from(*integrand.exact, found, 32) < 5);
    CHECK(found.estimate == Approx(*integrand.exact).epsilon(0.01).margin(name == "h0" ? 1e-4 : 0));
  }
}

TEST_CASE("The mortgage has its published values", "[integration][large]") {
  CHECK(by_sobol("mortgage:linear", 4096).estimate == Approx(131.78706).margin(2e-3));
  CHECK(by_sobol("mortgage:nonlinear", 4096).estimate == Approx(130.712365).margin(2e-3));
  CHECK(by_sobol("mortgage:tezuka", 4096).estimate == Approx(143.0182).margin(0.05));
}

TEST_CASE("Options have the prices of Black and Scholes where those apply", "[integration]") {
  const auto normal = [](double x) { return std::erfc(-x / std::sqrt(2.0)) / 2; };
  const double d = (0.05 + 0.045) / 0.3;
  CHECK(by_sobol("asian:s=1", 2048).estimate ==
        Approx(50 * (normal(d) - std::exp(-0.05) * normal(d - 0.3))).epsilon(1e-3));
  CHECK(by_sobol("asian:s=2,strike=0", 2048).estimate == Approx(25 * (1 + std::exp(-0.025))).epsilon(1e-3));
  CHECK(by_sobol("basket:strike=0", 2048).estimate == Approx(50).epsilon(1e-3));
}

TEST_CASE("The network's longest path is found", "[integration]") {
  const auto check = [](const std::vector<double>& x, double length) {
    CHECK(read_integrand(fmt::format("san:deadline={}", length - 1e-9), x.size()).at(x) == 1);
    CHECK(read_integrand(fmt::format("san:deadline={}", length + 1e-9), x.size()).at(x) == 0);
  };
  // At the medians it runs through activities 1, 4, 7, 12 and 13; a slow activity 10 draws it through 1, 4, 8, 10, 11.
  check(std::vector(12, 0.5), 13 + 5.2 + 3.2 + (10.3 + 16.5) * std::log(2));
  std::vector<double> x(13, 0.5);
  x[9] = 0.75;
  check(x, 13 + 5.2 + 3.2 + (6 + 2 * 20) * std::log(2));
  check_refusal([] { read_integrand("asian:strik=4", std::nullopt); }, "strike");
}

TEST_CASE("Monte Carlo has the integrand's variance over n", "[integration]") {
  const Measurement found = measured("monte-carlo", "", read_integrand("g:c=1,s=1", std::nullopt), {10}, 4000).front();
  CHECK(found.variance.value() == Approx(1.0 / 120).epsilon(0.1));
}

TEST_CASE("The star discrepancy equals the largest error over all corners", "[integration]") {
  for (const size_t s : {1UL, 2UL}) {
    for (const char* source : {"halton", "monte-carlo", "grid"}) {
      const MeasuredSet measured = measured_set_of(source, fmt::format("s={} n=23", s));
      const std::vector<double> x = point_rows(measured.points, 0, 23);
      std::vector<double> edges{1};
      for (const double value : x) edges.insert(edges.end(), {value, value + 1e-13});
      double worst = 0;
      for (const double a : edges) {
        for (const double b : s == 1 ? std::vector{1.0} : edges) {
          double inside = 0;
          for (size_t i = 0; i < x.size(); i += s) inside += x[i] < a && (s == 1 || x[i + 1] < b) ? 1 : 0;
          worst = std::max(worst, std::fabs(inside / 23 - a * b));
        }
      }
      CHECK(discrepancies(measured.points, measured.sample, 1).star.value() == Approx(worst).margin(1e-12));
    }
  }
}

}  // namespace cbs
