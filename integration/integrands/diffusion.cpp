// The mean of u over (0, 1), where -(a u')' = 1, u(0) = u(1) = 0, and the coefficient is random:
//
//   a(x) = 1 + amplitude sum_j (y_j - 1/2) j^-decay sin(j pi x).
//
// It is solved by linear finite elements, with a taken at the middle of each. Kuo, Schwab and Sloan (2012).
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "integration/integrands/integrand.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

Integrand diffusion_integrand(IntegrandInput& input) {
  constexpr size_t kCells = 128;
  using OnCells = std::array<double, kCells>;
  const size_t s = input.dimensions(100, 1, kCells);
  const double decay = input.number("decay", 2);
  const double amplitude = input.number("amplitude", 1);
  const auto middle = [](size_t cell) { return (static_cast<double>(cell) + 0.5) / kCells; };
  std::vector<OnCells> modes(s);
  OnCells reach{};
  for (size_t j = 0; j < s; ++j) {
    const auto frequency = static_cast<double>(j + 1);
    for (size_t cell = 0; cell < kCells; ++cell) {
      modes[j][cell] = amplitude * std::pow(frequency, -decay) * std::sin(frequency * std::numbers::pi * middle(cell));
      reach[cell] += std::fabs(modes[j][cell]) / 2;
    }
  }
  if (!std::ranges::all_of(reach, [](double own) { return own < 1; }))
    refuse(
        "the coefficient of diffusion can be 0 with the amplitude {} and the decay {}; lower the one or raise the "
        "other",
        amplitude, decay);
  return {s,
          [modes, middle](std::span<const double> y) {
            OnCells change{};
            for (size_t j = y.size(); j-- > 0;) {
              const double own = y[j] - 0.5;
              for (size_t cell = 0; cell < kCells; ++cell) change[cell] += own * modes[j][cell];
            }
            // The flux a u' is c - x, and c makes u end at 0. So the mean of u is a variance of x, with the weights
            // 1/a.
            std::array<double, 3> moments{};
            for (size_t cell = 0; cell < kCells; ++cell) {
              const double x = middle(cell) - 0.5;
              const double weight = 1 / (1 + change[cell]);
              moments = {moments[0] + weight, moments[1] + weight * x, moments[2] + weight * x * x};
            }
            return (moments[2] - moments[1] * moments[1] / moments[0]) / kCells;
          },
          std::nullopt};
}

}  // namespace cbs
