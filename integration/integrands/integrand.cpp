#include "integration/integrands/integrand.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <numbers>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

struct NamedIntegrand {
  std::string_view name;
  Integrand (*read)(IntegrandInput&);
  std::string_view description;
};

constexpr std::array kIntegrands{
    NamedIntegrand{"g", g_integrand, "the product of 1 + c (x_j - 1/2), with c = 0.1 by default"},
    NamedIntegrand{"g1", g1_integrand, "the product of (|4 x_j - 2| + a_j) / (1 + a_j), with a_j = j by default"},
    NamedIntegrand{"h0", h0_integrand, "the sum of exp(x_j) - e + 1"},
    NamedIntegrand{"h1", h1_integrand, "the square of the sum of the x_j"},
    NamedIntegrand{"genz-oscillatory", genz_oscillatory, "Genz's cosine of a linear form"},
    NamedIntegrand{"genz-product-peak", genz_product_peak, "Genz's product peak"},
    NamedIntegrand{"genz-corner-peak", genz_corner_peak, "Genz's corner peak"},
    NamedIntegrand{"genz-gaussian", genz_gaussian, "Genz's Gaussian peak"},
    NamedIntegrand{"genz-continuous", genz_continuous, "Genz's exponential of absolute values"},
    NamedIntegrand{"genz-discontinuous", genz_discontinuous, "Genz's exponential, cut off in two coordinates"},
    NamedIntegrand{"asian", asian_integrand, "the payoff of an Asian call, its path built step by step"},
    NamedIntegrand{"mortgage", mortgage_integrand, "the value of a mortgage-backed security"},
    NamedIntegrand{"san", network_integrand, "whether a stochastic activity network misses its deadline"},
    NamedIntegrand{"diffusion", diffusion_integrand,
                   "the mean solution of a diffusion problem with a random coefficient"},
    NamedIntegrand{"sloan-joe", sloan_joe_integrand, "x_2 exp(x_1 x_2) / (e - 2)"},
    NamedIntegrand{"borehole", borehole_integrand, "the flow of water through a borehole"},
    NamedIntegrand{"otl-circuit", circuit_integrand, "the midpoint voltage of a push-pull circuit"},
    NamedIntegrand{"piston", piston_integrand, "the cycle time of a piston"},
    NamedIntegrand{"wing-weight", wing_integrand, "the weight of a light aircraft's wing"},
    NamedIntegrand{"robot-arm", robot_arm_integrand, "the reach of a robot arm of four segments"},
    NamedIntegrand{"ishigami", ishigami_integrand, "Ishigami and Homma's function"},
    NamedIntegrand{"cantilever", cantilever_integrand, "the displacement of a cantilever beam"},
    NamedIntegrand{"normal-probability", normal_probability_integrand,
                   "an orthant probability of correlated normal variables"},
    NamedIntegrand{"logit", logit_integrand, "the likelihood of a mixed logit model"},
    NamedIntegrand{"keister", keister_integrand, "Keister's cosine of a normal vector's length"},
    NamedIntegrand{"f1", f1_integrand, "a singular function on a triangle"},
    NamedIntegrand{"f2", f2_integrand, "an oscillating function on a triangle"},
    NamedIntegrand{"f3", f3_integrand, "a smooth function on a triangle"},
    NamedIntegrand{"basket", basket_integrand, "the payoff of a call on two assets"},
};

Settings parse_parameters(std::string_view text) {
  Settings parameters;
  for (const std::string_view item : split(text, ",:")) {
    const size_t equals = item.find('=');
    const bool keyed = equals != std::string_view::npos;
    parameters.set(keyed ? trim(item.substr(0, equals)) : "variant",
                   std::string(trim(keyed ? item.substr(equals + 1) : item)));
  }
  return parameters;
}

}  // namespace

IntegrandInput::IntegrandInput(std::string_view name, std::string_view parameters, std::optional<size_t> dimensions,
                               const Triangle& triangle)
    : name_(name), parameters_(parse_parameters(lowercase(parameters))), dimensions_(dimensions), triangle_(triangle) {}

size_t IntegrandInput::dimensions(size_t fallback, size_t least, size_t most) {
  return parse_count(word("s", std::to_string(dimensions_.value_or(fallback))), "the dimension of " + name_, least,
                     most);
}

double IntegrandInput::number(std::string_view key, double fallback) {
  return parse_real(word(key, fmt::format("{}", fallback)), fmt::format("the {} of {}", key, name_));
}

void IntegrandInput::refuse_unused() const {
  std::vector<std::string> known;
  for (const auto& entry : parameters_.canonical().entries()) known.push_back(entry.first);
  for (const auto& entry : parameters_.given().entries()) {
    if (parameters_.canonical().has(entry.first)) continue;
    refuse("the function {} has no parameter {}; it takes {}, each as key=value", name_, quote(entry.first),
           join(known, ", "));
  }
}

Integrand read_integrand(std::string_view text, std::optional<size_t> dimensions, const Triangle& triangle) {
  const size_t colon = std::min(text.find(':'), text.size());
  const NamedIntegrand& named = find_named(kIntegrands, text.substr(0, colon), "function");
  IntegrandInput input(named.name, text.substr(colon), dimensions, triangle);
  Integrand integrand = named.read(input);
  const size_t skipped =
      parse_count(input.word("skip", "0"), "the skip of a function", 0, kMostDimensions - integrand.dimensions);
  const bool reversed = parse_switch(input.word("reversed", "false"), "the reversed of a function");
  input.refuse_unused();
  if (skipped == 0 && !reversed) return integrand;
  if (integrand.on_triangle)
    refuse("a function on a triangle takes its two coordinates as they are; leave out skip and reversed");
  integrand.dimensions += skipped;
  integrand.at = [skipped, reversed, own = std::move(integrand.at)](std::span<const double> x) {
    thread_local std::vector<double> taken;
    taken.assign(x.data() + skipped, x.data() + x.size());
    if (reversed) std::ranges::reverse(taken);
    return own(taken);
  };
  return integrand;
}

std::string_view describe_integrand(std::string_view text) {
  return find_named(kIntegrands, text.substr(0, text.find(':')), "function").description;
}

std::string integrand_names() { return names_in(kIntegrands); }

double normal_quantile(double u) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * std::clamp(u, 0x1p-53, 1 - 0x1p-53), InDoubles());
}

}  // namespace cbs
