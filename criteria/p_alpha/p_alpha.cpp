#include "criteria/p_alpha/p_alpha.hpp"

#include <algorithm>
#include <boost/math/special_functions/zeta.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "criteria/p_alpha/p_alpha_contest.hpp"
#include "criteria/plain/plain_p_alpha.hpp"
#include "sequences/families/lattice.hpp"
#include "support/input_error.hpp"
#include "support/memory.hpp"
#include "support/primes.hpp"
#include "support/text.hpp"
#include "support/weight_sequence.hpp"

namespace cbs {
namespace {

constexpr u64 kLargestPAlphaModulus = u64{1} << 30;

/// The sum over non-empty u, within the first `dimensions`, of gamma_u^exponent * factor^|u|.
long double weight_sum(const PAlphaSettings& settings, size_t dimensions, double exponent, double factor) {
  long double product_sum = 0;
  std::vector<long double> by_order(std::min(settings.orders.size(), dimensions) + 1);
  by_order[0] = 1;
  for (size_t j = 0; j < dimensions; ++j) {
    const double term = factor * std::pow(settings.product[j], exponent);
    product_sum += term * (1 + product_sum);
    for (size_t l = std::min(j + 1, by_order.size() - 1); l > 0; --l) by_order[l] += term * by_order[l - 1];
  }
  if (settings.orders.empty()) return product_sum;
  long double sum = 0;
  for (size_t l = 1; l < by_order.size(); ++l) sum += std::pow(settings.orders[l - 1], exponent) * by_order[l];
  return sum;
}

void read_p_alpha_weights(SettingsReader& settings, size_t dimensions, PAlphaSettings& out) {
  const std::string text = settings.take("weights").value_or("product:1/j^2");
  std::vector<std::string_view> parts = split(text, ":");
  std::string kind = parts.empty() ? "" : lowercase(trim(parts.front()));
  if (kind == "order") kind = "order-dependent";
  if (parts.size() != (kind == "pod" ? 3 : 2) || (kind != "pod" && kind != "product" && kind != "order-dependent")) {
    refuse("--weights must be product:WEIGHTS, order-dependent:WEIGHTS or pod:ORDER_WEIGHTS:PRODUCT_WEIGHTS, not {}",
           quote(text));
  }
  std::string canonical = kind;
  if (kind != "product") {
    const WeightSequence orders(parts[1], "--weights");
    canonical += ":" + orders.text();
    out.orders = orders.first(orders.listed() < 2 ? dimensions : std::min(orders.listed(), dimensions));
    while (out.orders.size() > 1 && out.orders.back() == 0) out.orders.pop_back();
  }
  out.product.assign(dimensions, 1);
  if (kind != "order-dependent") {
    const WeightSequence product(parts.back(), "--weights");
    canonical += ":" + product.text();
    std::ranges::copy(product.first(dimensions), out.product.begin());
  }
  settings.record("weights", canonical);
  // w(0) is at most pi^2 / 3, and squares of such sums must stay within doubles.
  if (!(weight_sum(out, dimensions, 1, 3.3) < 1e140)) {
    refuse("with these --weights the merit of {} dimensions passes 1e140; use weights that decay", dimensions);
  }
}

class PAlphaCriterion final : public Criterion {
 public:
  explicit PAlphaCriterion(PAlphaSettings settings) : settings_(std::move(settings)) {}

  Total total() const override { return Total::last; }
  bool grows() const override { return !settings_.normalized; }
  bool allows_revisits() const override { return false; }
  std::string_view only_family() const override { return "lattice"; }
  void require_feasible(size_t /*threads*/) const override { require_memory(p_alpha_bytes(settings_)); }
  std::unique_ptr<Evaluator> evaluator() const override { return p_alpha_evaluator(settings_); }
  PlainValue plain() const override { return plain_p_alpha(settings_); }

 private:
  PAlphaSettings settings_;
};

}  // namespace

std::vector<Rational> PAlphaSettings::size_factors(size_t dimensions) const {
  if (!normalized || weight_sum(*this, dimensions, 1, 1) == 0) return std::vector<Rational>(sizes.size(), 1);
  const u64 prime = prime_factors(modulus()).front();
  const auto smoothness = static_cast<double>(alpha);
  std::vector<Rational> factors;
  for (const u64 size : sizes) {
    const u64 units = size / prime * (prime - 1);
    const auto log_bound = [&](double l) {
      const long double sum = weight_sum(*this, dimensions, l, 2 * boost::math::zeta(smoothness * l));
      return static_cast<double>(std::log(sum * sizes.size() / units)) / l;
    };
    const double inside = boost::math::tools::brent_find_minima(log_bound, 1 / smoothness + 1e-6, 1.0, 26).second;
    factors.push_back(exactly(std::exp(-std::min(inside, log_bound(1)))));
  }
  return factors;
}

std::unique_ptr<Criterion> read_p_alpha_criterion(const CriterionInput& input) {
  SettingsReader& settings = input.settings;
  PAlphaSettings p_alpha;
  p_alpha.sizes = input.sample.sizes;
  if (p_alpha.modulus() > kLargestPAlphaModulus) refuse("-n must be at most 2^30 for the p-alpha criterion");
  if (input.sample.start != 0) refuse("the p-alpha criterion measures whole lattices; leave out --start");
  lattice_shape(p_alpha.sizes);
  p_alpha.alpha = settings.count("alpha", 2, 0, kAll);
  if (p_alpha.alpha != 2 && p_alpha.alpha != 4 && p_alpha.alpha != 6) {
    refuse("--alpha must be 2, 4 or 6, not {}", p_alpha.alpha);
  }
  read_p_alpha_weights(settings, input.dimensions, p_alpha);
  if (p_alpha.sizes.size() > 1) {
    const bool is_range = settings.given().find("points").value_or("").find("..") != std::string::npos;
    const std::string combine = settings.word("combine", is_range ? "normalized-max" : "sum");
    p_alpha.normalized = combine == "normalized-max";
    if (!p_alpha.normalized && combine != "sum")
      refuse("--combine must be normalized-max or sum, not {}", quote(combine));
  }
  return std::make_unique<PAlphaCriterion>(std::move(p_alpha));
}

u64 lattice_generator(const Coordinate& coordinate, const PAlphaSettings& settings) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(&coordinate);
  if (lattice == nullptr) refuse("the p-alpha criterion is for lattices only; choose max, mean or gain");
  if (lattice->shape().modulus % settings.modulus() != 0) {
    refuse("{} of this lattice's {} points do not make a lattice; give -n a size that divides {}", settings.modulus(),
           lattice->shape().modulus, lattice->shape().modulus);
  }
  return lattice->generator() % settings.modulus();
}

}  // namespace cbs
