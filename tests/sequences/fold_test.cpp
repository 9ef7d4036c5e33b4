#include <boost/math/statistics/linear_regression.hpp>

#include "tests/measuring.hpp"

namespace cbs {
namespace {

/// Of log RMSE against log n, on Sloan and Joe's integrand.
double fitted_slope(std::string_view how) {
  std::vector<double> log_sizes;
  std::vector<double> log_errors;
  for (const Measurement& found :
       measured("faure", how, read_integrand("sloan-joe", std::nullopt), parse_sizes("2^6..2^14", 1, kAll), 300)) {
    log_sizes.push_back(std::log(found.points));
    log_errors.push_back(std::log(found.mean_squared_error.value()) / 2);
  }
  return boost::math::statistics::simple_ordinary_least_squares(log_sizes, log_errors).second;
}

}  // namespace

TEST_CASE("Folds steepen the error's decline as Owen found", "[sequences][large]") {
  const double linear = fitted_slope("randomize=linear");
  CHECK(linear == Approx(-1.5).margin(0.15));
  CHECK(fitted_slope("randomize=linear fold=box") < linear - 0.25);
  CHECK(fitted_slope("randomize=striped fold=box") == Approx(-2).margin(0.15));
}

TEST_CASE("Every fold integrates a linear function exactly", "[sequences]") {
  for (const char* how : {"fold=reflection n=32", "fold=box n=64", "fold=monomial n=128", "fold=box base=3 n=108"}) {
    const std::vector<double> rows = rows_of("faure", std::string("s=2 randomize=nested ") + how);
    CAPTURE(how);
    CHECK(std::accumulate(rows.begin(), rows.end(), 0.0) / static_cast<double>(rows.size()) ==
          Approx(0.5).epsilon(1e-14));
  }
  check_refusal([] { rows_of("halton", "s=2 n=64 fold=box"); }, "one base");
}

}  // namespace cbs
