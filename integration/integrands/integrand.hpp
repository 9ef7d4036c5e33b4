// Test integrands, named as `asian` or `asian:strike=45,s=75`.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sequences/triangles/triangle.hpp"
#include "support/text/settings.hpp"

namespace cbs {

struct Integrand {
  size_t dimensions = 0;
  /// Its mean over the domain is the value sought.
  std::function<double(std::span<const double>)> at;
  std::optional<double> exact;
  bool on_triangle = false;
};

/// The parameters after the colon. One without a key is the integrand's `variant`.
class IntegrandInput {
 public:
  IntegrandInput(std::string_view name, std::string_view parameters, std::optional<size_t> dimensions,
                 const Triangle& triangle);

  const Triangle& triangle() const { return triangle_; }
  /// The parameter s, or else -s, or else the fallback.
  size_t dimensions(size_t fallback, size_t least = 1, size_t most = kMostDimensions);
  double number(std::string_view key, double fallback);
  std::string word(std::string_view key, std::string_view fallback) { return parameters_.word(key, fallback); }
  void refuse_unused() const;

 private:
  std::string name_;
  SettingsReader parameters_;
  std::optional<size_t> dimensions_;
  Triangle triangle_;
};

Integrand read_integrand(std::string_view text, std::optional<size_t> dimensions, const Triangle& triangle = {});
std::string integrand_names();
/// What the integrand of this name is, in a few words.
std::string_view describe_integrand(std::string_view text);

/// The standard normal quantile, finite at 0 and 1 too.
double normal_quantile(double u);

// Dong (2022), section 2.5, and Owen (2008), section 4.
Integrand g_integrand(IntegrandInput& input);
Integrand g1_integrand(IntegrandInput& input);
Integrand h0_integrand(IntegrandInput& input);
Integrand h1_integrand(IntegrandInput& input);
Integrand sloan_joe_integrand(IntegrandInput& input);
Integrand asian_integrand(IntegrandInput& input);
Integrand mortgage_integrand(IntegrandInput& input);
Integrand network_integrand(IntegrandInput& input);

// Genz (1984).
Integrand genz_oscillatory(IntegrandInput& input);
Integrand genz_product_peak(IntegrandInput& input);
Integrand genz_corner_peak(IntegrandInput& input);
Integrand genz_gaussian(IntegrandInput& input);
Integrand genz_continuous(IntegrandInput& input);
Integrand genz_discontinuous(IntegrandInput& input);

// Dong, Hintz, Hofert and Lemieux, section 5.
Integrand f1_integrand(IntegrandInput& input);
Integrand f2_integrand(IntegrandInput& input);
Integrand f3_integrand(IntegrandInput& input);
Integrand basket_integrand(IntegrandInput& input);

Integrand diffusion_integrand(IntegrandInput& input);

// Models of few dimensions.
Integrand borehole_integrand(IntegrandInput& input);
Integrand circuit_integrand(IntegrandInput& input);
Integrand piston_integrand(IntegrandInput& input);
Integrand wing_integrand(IntegrandInput& input);
Integrand robot_arm_integrand(IntegrandInput& input);
Integrand ishigami_integrand(IntegrandInput& input);
Integrand cantilever_integrand(IntegrandInput& input);
Integrand normal_probability_integrand(IntegrandInput& input);
Integrand logit_integrand(IntegrandInput& input);
Integrand keister_integrand(IntegrandInput& input);

}  // namespace cbs
