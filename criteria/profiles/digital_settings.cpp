#include "criteria/profiles/digital_settings.hpp"

#include <cmath>

#include "criteria/profiles/variance_settings.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

double power_of_root_two(int exponent) { return std::sqrt(std::ldexp(1.0, exponent)); }

void read_interlaced_bound(SettingsReader& settings, DigitalKernel& kernel) {
  if (kernel.interlacing > kMostInterlaced)
    refuse("the p-alpha criterion takes nets that interlace up to {} components, and this one has {}", kMostInterlaced,
           kernel.interlacing);
  const auto k = static_cast<int>(kernel.interlacing);
  const std::string bound = settings.word("bound", "dklns");
  if (bound == "goda") {
    kernel.component_weight = power_of_root_two(-3 * k);
    kernel.coordinate_weight = power_of_root_two(k * (2 * k - 1));
    return;
  }
  if (bound != "dklns") refuse("--bound must be dklns or goda, not {}", quote(bound));
  // The proven constants make the weights so large that the rules are poor. Gantner and Schwab (2016) take this one.
  const double constant = parse_within(settings.take("walsh-constant").value_or("0.1"), "--walsh-constant", 1e-6, 1e6);
  settings.record("walsh-constant", fmt::format("{}", constant));
  kernel.component_weight = std::ldexp(1.0, -k);
  kernel.coordinate_weight = std::ldexp(constant, k * (k - 1) / 2);
}

/// SPOD weights have K orders for each coordinate, and each order takes an array. No projection adds more to the merit
/// than it has at the origin, so the orders that stay 64 bits below the first coordinate's merit there are left out.
void drop_idle_orders(ProjectionWeights& weights, const DigitalKernel& kernel, u64 size) {
  if (weights.smoothness == 1) return;
  const double factor = kernel.largest_factor();
  const auto cancelled = static_cast<int>(kernel.interlacing * floor_log(2, size));
  weights.drop_orders_below(std::ldexp(weights.total(1, factor), -cancelled - 64), factor);
}

}  // namespace

PAlphaSettings read_digital_settings(const CriterionInput& input) {
  SettingsReader& settings = input.settings;
  const Sample& sample = input.sample;
  require_whole_nets(sample, "the p-alpha criterion of a net");
  if (sample.sizes.size() > 1) refuse("the p-alpha criterion measures a net at one size; give it with -n");
  if (settings.given().has("profiles"))
    refuse("a net's profiles are those of --criterion variance; p-alpha takes --weights");
  const size_t alpha = sample.interlacing > 1 ? sample.interlacing : settings.count("alpha", 2, 2, 6);
  DigitalKernel kernel{.levels = {std::ldexp(2.0, -static_cast<int>(alpha))},
                       .interlacing = sample.interlacing,
                       .polynomial = sample.polynomial};
  if (sample.interlacing > 1) read_interlaced_bound(settings, kernel);
  PAlphaSettings p_alpha{read_weight_sum(settings, settings.take("weights").value_or("product:1/j^2"), input.dimensions,
                                         sample.interlacing),
                         sample.sizes, alpha, false, kernel};
  drop_idle_orders(p_alpha, kernel, sample.largest());
  for (ProjectionWeights& kind : p_alpha.further) drop_idle_orders(kind, kernel, sample.largest());
  require_p_alpha(p_alpha);
  return p_alpha;
}

}  // namespace cbs
