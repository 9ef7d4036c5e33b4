// Integrands of few dimensions: engineering models, and what statisticians integrate.
#include <cmath>
#include <numbers>

#include "integration/integrands/integrand.hpp"
#include "support/numbers/random.hpp"
#include "support/text/input_error.hpp"

namespace cbs {
namespace {

using Point = std::span<const double>;

struct Range {
  double low;
  double high;
};

/// A model of inputs that are each uniform on a range.
template <size_t kInputs, class Model>
Integrand on_ranges(IntegrandInput& input, const std::array<Range, kInputs>& ranges, Model model,
                    std::optional<double> exact = std::nullopt) {
  const auto at = [ranges, model](Point x) {
    std::array<double, kInputs> inputs{};
    for (size_t j = 0; j < kInputs; ++j) inputs[j] = std::lerp(ranges[j].low, ranges[j].high, x[j]);
    return std::apply(model, inputs);
  };
  return {input.dimensions(kInputs, kInputs, kInputs), at, exact};
}

}  // namespace

/// Harper and Gupta (1983).
Integrand borehole_integrand(IntegrandInput& input) {
  return on_ranges<8>(
      input,
      {{{0.05, 0.15},
        {100, 50000},
        {63070, 115600},
        {990, 1110},
        {63.1, 116},
        {700, 820},
        {1120, 1680},
        {9855, 12045}}},
      [](double well, double influence, double upper, double upper_head, double lower, double lower_head, double length,
         double conductivity) {
        const double spread = std::log(influence / well);
        return 2 * std::numbers::pi * upper * (upper_head - lower_head) /
               (spread * (1 + 2 * length * upper / (spread * well * well * conductivity) + upper / lower));
      });
}

/// Ben-Ari and Steinberg (2007).
Integrand circuit_integrand(IntegrandInput& input) {
  return on_ranges<6>(
      input, {{{50, 150}, {25, 70}, {0.5, 3}, {1.2, 2.5}, {0.25, 1.2}, {50, 300}}},
      [](double base_1, double base_2, double feedback, double collector_1, double collector_2, double gain) {
        const double load = gain * (collector_2 + 9);
        return ((12 * base_2 / (base_1 + base_2) + 0.74) * load + 11.35 * feedback +
                0.74 * feedback * load / collector_1) /
               (load + feedback);
      });
}

/// Kenett and Zacks (1998).
Integrand piston_integrand(IntegrandInput& input) {
  return on_ranges<7>(
      input, {{{30, 60}, {0.005, 0.02}, {0.002, 0.01}, {1000, 5000}, {90000, 110000}, {290, 296}, {340, 360}}},
      [](double mass, double area, double volume, double spring, double pressure, double ambient, double filling) {
        const double force = pressure * area + 19.62 * mass - spring * volume / area;
        const double gas = pressure * volume * ambient / filling;
        const double swept = area / (2 * spring) * (std::sqrt(force * force + 4 * spring * gas) - force);
        return 2 * std::numbers::pi * std::sqrt(mass / (spring + area * area * gas / (swept * swept)));
      });
}

/// Forrester, Sobester and Keane (2008).
Integrand wing_integrand(IntegrandInput& input) {
  return on_ranges<10>(input,
                       {{{150, 200},
                         {220, 300},
                         {6, 10},
                         {-10, 10},
                         {16, 45},
                         {0.5, 1},
                         {0.08, 0.18},
                         {2.5, 6},
                         {1700, 2500},
                         {0.025, 0.08}}},
                       [](double area, double fuel, double aspect, double sweep, double pressure, double taper,
                          double thickness, double load, double gross, double paint) {
                         const double cosine = std::cos(sweep * std::numbers::pi / 180);
                         return 0.036 * std::pow(area, 0.758) * std::pow(fuel, 0.0035) *
                                    std::pow(aspect / (cosine * cosine), 0.6) * std::pow(pressure, 0.006) *
                                    std::pow(taper, 0.04) * std::pow(100 * thickness / cosine, -0.3) *
                                    std::pow(load * gross, 0.49) +
                                area * paint;
                       });
}

/// An and Owen (2001): the four angles, and then the four lengths.
Integrand robot_arm_integrand(IntegrandInput& input) {
  const auto at = [](Point x) {
    double angle = 0;
    double across = 0;
    double up = 0;
    for (size_t joint = 0; joint < 4; ++joint) {
      angle += 2 * std::numbers::pi * x[joint];
      across += x[4 + joint] * std::cos(angle);
      up += x[4 + joint] * std::sin(angle);
    }
    return std::hypot(across, up);
  };
  return {input.dimensions(8, 8, 8), at, std::nullopt};
}

/// Ishigami and Homma (1990).
Integrand ishigami_integrand(IntegrandInput& input) {
  constexpr Range kTurn{-std::numbers::pi, std::numbers::pi};
  return on_ranges<3>(
      input, {kTurn, kTurn, kTurn},
      [](double a, double b, double c) {
        return std::sin(a) * (1 + 0.1 * c * c * c * c) + 7 * std::sin(b) * std::sin(b);
      },
      3.5);
}

/// Wu, Shin, Sues and Cesare (2001), 4 wide and 2 thick, with a normal modulus and two normal loads.
Integrand cantilever_integrand(IntegrandInput& input) {
  const auto at = [](Point x) {
    const double modulus = 2.9e7 + 1.45e6 * normal_quantile(x[0]);
    return 4e6 / (8 * modulus) *
           std::hypot((500 + 100 * normal_quantile(x[1])) / 16, (1000 + 100 * normal_quantile(x[2])) / 4);
  };
  return {input.dimensions(3, 3, 3), at, std::nullopt};
}

/// That s + 1 normal variables with the correlation 1/2 are all below a bound, by Genz's (1992) separation of
/// variables.
Integrand normal_probability_integrand(IntegrandInput& input) {
  const size_t s = input.dimensions(4);
  const double bound = input.number("bound", 0);
  const auto at = [bound](Point x) {
    double probability = 1;
    double mean = 0;  // of each later variable, given those so far
    for (size_t j = 0;; ++j) {
      const double deviation = std::sqrt(static_cast<double>(j + 2) / static_cast<double>(2 * j + 2));
      const double below = std::erfc((mean - bound) / (deviation * std::numbers::sqrt2)) / 2;
      probability *= below;
      if (j == x.size()) return probability;
      mean += deviation * normal_quantile(below * x[j]) / static_cast<double>(j + 2);
    }
  };
  return {s, at, bound == 0 ? std::optional(1 / static_cast<double>(s + 2)) : std::nullopt};
}

/// One person's likelihood of six binary choices, in a mixed logit model with standard normal tastes.
Integrand logit_integrand(IntegrandInput& input) {
  constexpr size_t kChoices = 6;
  const size_t s = input.dimensions(5);
  std::vector<double> attributes(kChoices * s);
  for (size_t i = 0; i < attributes.size(); ++i)
    attributes[i] = 2 * RandomKey(1)[i % kChoices][i / kChoices].unit() - 1;
  const auto at = [attributes](Point x) {
    std::array<double, kChoices> utilities{};
    for (size_t j = 0; j < x.size(); ++j) {
      const double taste = normal_quantile(x[j]);
      for (size_t t = 0; t < kChoices; ++t) utilities[t] += taste * attributes[j * kChoices + t];
    }
    double likelihood = 1;
    for (const double utility : utilities) likelihood /= 1 + std::exp(-utility);
    return likelihood;
  };
  return {s, at, std::nullopt};
}

/// Keister (1996), without the factor pi^(s/2).
Integrand keister_integrand(IntegrandInput& input) {
  const size_t s = input.dimensions(6, 1, 40);
  const auto at = [](Point x) {
    double squares = 0;
    for (const double u : x) squares += std::pow(normal_quantile(u), 2);
    return std::cos(std::sqrt(squares / 2));
  };
  // Kummer's series for 1F1(s/2; 1/2; -1/4).
  double exact = 0;
  double term = 1;
  for (int k = 0; k < 60; ++k) {
    exact += term;
    term *= -(static_cast<double>(s) / 2 + k) / (4 * (0.5 + k) * (k + 1));
  }
  return {s, at, exact};
}

}  // namespace cbs
