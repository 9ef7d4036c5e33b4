#include "criteria/profiles/projection_weights.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "criteria/profiles/weight_sum.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {

namespace {

/// l! passes the range of long doubles soon after. Weights that still matter at this order pass any other limit too.
constexpr size_t kMostSpodOrders = 1500;

/// What coordinate j brings to a term when it counts 1, 2, ... times, from index 1.
void fill_terms(const ProjectionWeights& weights, size_t j, double factor, std::vector<double>& terms) {
  terms[0] = factor;
  for (size_t times = 1; times < terms.size(); ++times) terms[times] = terms[times - 1] * weights.product[j];
  if (weights.smoothness > 1) terms.back() *= 2;
}

/// By order from 1: its share of the total, without its Gamma.
std::vector<long double> totals_by_order(const ProjectionWeights& weights, size_t dimensions, double factor) {
  const size_t most = weights.smoothness;
  std::vector<long double> by_order(std::min(weights.orders.size(), most * dimensions) + 1);
  by_order[0] = 1;
  std::vector<double> terms(most + 1);
  for (size_t j = 0; j < dimensions; ++j) {
    fill_terms(weights, j, factor, terms);
    for (size_t l = std::min(most * (j + 1), by_order.size() - 1); l > 0; --l) {
      for (size_t times = 1; times <= std::min(most, l); ++times) by_order[l] += terms[times] * by_order[l - times];
    }
  }
  by_order.erase(by_order.begin());
  return by_order;
}

/// The last order that may bring `least` to the total. The shares are the coefficients of a polynomial P, so that of
/// order l is at most P(t) / t^l, for any t. That takes a moment where the shares themselves would take seconds.
size_t last_order_reaching(const ProjectionWeights& weights, long double least, double factor) {
  constexpr size_t kTried = 16;
  std::array<long double, kTried> at_power_of_four{};
  at_power_of_four.fill(1);
  std::vector<double> terms(weights.smoothness + 1);
  for (size_t j = 0; j < weights.product.size(); ++j) {
    fill_terms(weights, j, factor, terms);
    for (size_t i = 0; i < kTried; ++i) {
      const auto t = static_cast<double>(u64{1} << 2 * i);
      double sum = 0;
      for (size_t times = weights.smoothness; times > 0; --times) sum = (sum + terms[times]) * t;
      at_power_of_four[i] *= 1 + sum;
    }
  }
  size_t last = 0;
  for (size_t l = 1; l <= weights.orders.size(); ++l) {
    for (size_t i = 0; i < kTried; ++i) at_power_of_four[i] = std::ldexp(at_power_of_four[i], -2 * static_cast<int>(i));
    if (!(weights.orders[l - 1] * std::ranges::min(at_power_of_four) < least)) last = l;
  }
  return last;
}

}  // namespace

Wide ProjectionWeights::coefficient(size_t j, size_t times) const {
  if (smoothness == 1) return product[j];
  return pow(Wide(product[j]), static_cast<int>(times)) * (times == smoothness ? 2 : 1);
}

long double ProjectionWeights::total(size_t dimensions, double factor) const {
  long double sum = 0;
  if (orders.empty()) {
    for (size_t j = 0; j < dimensions; ++j) sum += factor * product[j] * (1 + sum);
    return sum;
  }
  const std::vector<long double> by_order = totals_by_order(*this, dimensions, factor);
  return std::inner_product(by_order.begin(), by_order.end(), orders.begin(), sum);
}

void ProjectionWeights::drop_orders_below(long double negligible, double factor) {
  orders.resize(std::min(orders.size(),
                         std::max(last_order_reaching(*this, std::ldexp(negligible, -70), factor), 2 * smoothness)));
  const std::vector<long double> by_order = totals_by_order(*this, product.size(), factor);
  orders.resize(by_order.size());
  // Pairs stay, so that every coordinate is searched.
  for (long double dropped = 0; orders.size() > 2 * smoothness; orders.pop_back()) {
    dropped += orders.back() * by_order[orders.size() - 1];
    if (!(dropped < negligible)) return;
  }
}

std::pair<ProjectionWeights, std::string> parse_projection_weights(std::string_view text, size_t dimensions,
                                                                   size_t smoothness) {
  std::vector<std::string_view> parts = split(text, ":");
  std::string kind = parts.empty() ? "" : lowercase(trim(parts.front()));
  if (kind == "order") kind = "order-dependent";
  if (kind == "spod" && parts.size() == 2) parts.insert(parts.begin() + 1, "l!");
  const bool has_both = kind == "pod" || kind == "spod";
  if (parts.size() != (has_both ? 3 : 2) || (!has_both && kind != "product" && kind != "order-dependent")) {
    refuse(
        "--weights must be product:WEIGHTS, order-dependent:WEIGHTS, pod:ORDER_WEIGHTS:PRODUCT_WEIGHTS or "
        "spod:WEIGHTS, or under p-alpha projection-dependent:@FILE or a sum of these, not {}",
        quote(text));
  }
  ProjectionWeights weights;
  if (kind == "spod") weights.smoothness = smoothness;
  std::string canonical = kind;
  if (kind != "product") {
    const WeightSequence orders(parts[1], "--weights");
    canonical = fmt::format("{}:{}", canonical, orders.text());
    const size_t most = kind == "spod" ? std::min(smoothness * dimensions, kMostSpodOrders) : dimensions;
    weights.orders = orders.first(orders.listed() < 2 ? most : std::min(orders.listed(), most));
    while (weights.orders.size() > 1 && weights.orders.back() == 0) weights.orders.pop_back();
  }
  weights.product.assign(dimensions, 1);
  if (kind != "order-dependent") {
    const WeightSequence product(parts.back(), "--weights");
    canonical = fmt::format("{}:{}", canonical, product.text());
    std::ranges::copy(product.first(dimensions), weights.product.begin());
  }
  // A coordinate that counts once at the most counts K times.
  for (double& weight : weights.product) weight *= kind == "spod" && smoothness == 1 ? 2 : 1;
  return {std::move(weights), canonical};
}

ProjectionWeights read_projection_weights(SettingsReader& settings, std::string_view text, size_t dimensions) {
  if (split_weight_sum(text).size() > 1)
    refuse("only the criterion p-alpha takes a sum of --weights; give one kind, or --profiles");
  auto [weights, canonical] = parse_projection_weights(text, dimensions, 1);
  settings.record("weights", canonical);
  if (auto warning = zero_weight_warning(weights.product, "--weights")) settings.warn(std::move(*warning));
  return weights;
}

}  // namespace cbs
