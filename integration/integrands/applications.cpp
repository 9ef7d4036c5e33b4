// Integrands from applications. Paths are built step by step, so coordinate j drives period j.
#include <algorithm>
#include <array>
#include <cmath>

#include "integration/integrands/integrand.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

/// Prepayment is k[0] + k[1] atan(k[2] i + k[3]) at the monthly rate i.
struct MortgageModel {
  std::string_view name;
  std::array<double, 4> k;
  double sigma;
  double first_rate;
};

/// Caflisch, Morokoff and Owen (1997); Ninomiya and Tezuka (1996).
constexpr std::array kMortgageModels{
    MortgageModel{"linear", {0.01, -0.005, 10, 0.5}, 0.02, 0.007},
    MortgageModel{"nonlinear", {0.04, 0.0222, -1500, 7}, 0.02, 0.007},
    MortgageModel{"tezuka", {0.24, 0.134, -261.17, 12.72}, 0.2, 0.00625},
};

struct Activity {
  size_t from;
  size_t to;
  double mean;
  /// Normal with a quarter of its mean as deviation, cut off at 0; otherwise exponential.
  bool normal;
};

/// The network of Elmaghraby (1977) with the durations of Avramidis and Wilson (1996), numbered as in the SSJ library.
constexpr std::array<Activity, 13> kActivities{{{0, 1, 13.0, true},
                                                {0, 2, 5.5, true},
                                                {1, 2, 7.0, false},
                                                {1, 3, 5.2, true},
                                                {1, 5, 16.5, false},
                                                {2, 5, 14.7, false},
                                                {3, 6, 10.3, false},
                                                {3, 4, 6.0, false},
                                                {4, 7, 4.0, false},
                                                {4, 5, 20.0, false},
                                                {5, 8, 3.2, true},
                                                {6, 7, 3.2, true},
                                                {7, 8, 16.5, false}}};

}  // namespace

Integrand asian_integrand(IntegrandInput& input) {
  constexpr double kSpot = 50;
  constexpr double kRate = 0.05;
  constexpr double kSigma = 0.3;
  const size_t s = input.dimensions(40);
  const double step = 1 / static_cast<double>(s);
  return {s,
          [step, strike = input.number("strike", 50)](std::span<const double> x) {
            double log_growth = 0;
            double sum = 0;
            for (const double u : x) {
              log_growth += (kRate - kSigma * kSigma / 2) * step + kSigma * std::sqrt(step) * normal_quantile(u);
              sum += std::exp(log_growth);
            }
            return std::exp(-kRate) * std::max(kSpot * sum * step - strike, 0.0);
          },
          std::nullopt};
}

Integrand mortgage_integrand(IntegrandInput& input) {
  const size_t months = input.dimensions(360);
  const MortgageModel model = find_named(kMortgageModels, input.word("variant", "linear"), "mortgage model");
  std::vector<double> annuities(months, 1);
  for (size_t l = months - 1; l > 0; --l) annuities[l - 1] = 1 + annuities[l] / (1 + model.first_rate);
  return {months,
          [model, annuities](std::span<const double> x) {
            double rate = model.first_rate;
            double discounted_remaining = 1;
            double value = 0;
            for (size_t l = 0; l < x.size(); ++l) {
              discounted_remaining /= 1 + rate;
              rate *= std::exp(model.sigma * (normal_quantile(x[l]) - model.sigma / 2));
              const double prepaid = model.k[0] + model.k[1] * std::atan(model.k[2] * rate + model.k[3]);
              value += discounted_remaining * (1 - prepaid + prepaid * annuities[l]);
              discounted_remaining *= 1 - prepaid;
            }
            return value;
          },
          std::nullopt};
}

/// The probability that the longest path is longer than `deadline`. With 12 dimensions, activity 10 is left out.
Integrand network_integrand(IntegrandInput& input) {
  std::vector<Activity> activities(kActivities.begin(), kActivities.end());
  if (input.dimensions(13, 12, 13) == 12) activities.erase(activities.begin() + 9);
  return {activities.size(),
          [activities, deadline = input.number("deadline", 90)](std::span<const double> x) {
            std::array<double, 9> reached{};
            for (size_t j = 0; j < x.size(); ++j) {
              const Activity& activity = activities[j];
              const double factor = activity.normal ? std::max(1 + normal_quantile(x[j]) / 4, 0.0) : -std::log1p(-x[j]);
              reached[activity.to] = std::max(reached[activity.to], reached[activity.from] + activity.mean * factor);
            }
            return reached.back() > deadline ? 1.0 : 0.0;
          },
          std::nullopt};
}

}  // namespace cbs
