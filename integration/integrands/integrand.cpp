#include "integration/integrands/integrand.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <numbers>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

struct NamedIntegrand {
  std::string_view name;
  Integrand (*read)(IntegrandInput&);
};

constexpr std::array kIntegrands{
    NamedIntegrand{"g", g_integrand},
    NamedIntegrand{"g1", g1_integrand},
    NamedIntegrand{"h0", h0_integrand},
    NamedIntegrand{"h1", h1_integrand},
    NamedIntegrand{"genz-oscillatory", genz_oscillatory},
    NamedIntegrand{"genz-product-peak", genz_product_peak},
    NamedIntegrand{"genz-corner-peak", genz_corner_peak},
    NamedIntegrand{"genz-gaussian", genz_gaussian},
    NamedIntegrand{"genz-continuous", genz_continuous},
    NamedIntegrand{"genz-discontinuous", genz_discontinuous},
    NamedIntegrand{"asian", asian_integrand},
    NamedIntegrand{"mortgage", mortgage_integrand},
    NamedIntegrand{"san", network_integrand},
    NamedIntegrand{"sloan-joe", sloan_joe_integrand},
    NamedIntegrand{"f1", f1_integrand},
    NamedIntegrand{"f2", f2_integrand},
    NamedIntegrand{"f3", f3_integrand},
    NamedIntegrand{"basket", basket_integrand},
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
  input.refuse_unused();
  return integrand;
}

std::string integrand_names() { return names_in(kIntegrands); }

double normal_quantile(double u) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * std::clamp(u, 0x1p-53, 1 - 0x1p-53), InDoubles());
}

}  // namespace cbs
