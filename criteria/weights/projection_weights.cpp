#include "criteria/weights/projection_weights.hpp"

#include <algorithm>

#include "support/text/input_error.hpp"
#include "support/text/text.hpp"
#include "support/text/weight_sequence.hpp"

namespace cbs {

long double ProjectionWeights::total(size_t dimensions, double factor) const {
  long double product_sum = 0;
  std::vector<long double> by_order(std::min(orders.size(), dimensions) + 1);
  by_order[0] = 1;
  for (size_t j = 0; j < dimensions; ++j) {
    const double term = factor * product[j];
    product_sum += term * (1 + product_sum);
    for (size_t l = std::min(j + 1, by_order.size() - 1); l > 0; --l) by_order[l] += term * by_order[l - 1];
  }
  if (orders.empty()) return product_sum;
  long double sum = 0;
  for (size_t l = 1; l < by_order.size(); ++l) sum += orders[l - 1] * by_order[l];
  return sum;
}

ProjectionWeights read_projection_weights(SettingsReader& settings, std::string_view text, size_t dimensions) {
  const std::vector<std::string_view> parts = split(text, ":");
  std::string kind = parts.empty() ? "" : lowercase(trim(parts.front()));
  if (kind == "order") kind = "order-dependent";
  if (parts.size() != (kind == "pod" ? 3 : 2) || (kind != "pod" && kind != "product" && kind != "order-dependent")) {
    refuse("--weights must be product:WEIGHTS, order-dependent:WEIGHTS or pod:ORDER_WEIGHTS:PRODUCT_WEIGHTS, not {}",
           quote(text));
  }
  ProjectionWeights weights;
  std::string canonical = kind;
  if (kind != "product") {
    const WeightSequence orders(parts[1], "--weights");
    canonical = fmt::format("{}:{}", canonical, orders.text());
    weights.orders = orders.first(orders.listed() < 2 ? dimensions : std::min(orders.listed(), dimensions));
    while (weights.orders.size() > 1 && weights.orders.back() == 0) weights.orders.pop_back();
  }
  weights.product.assign(dimensions, 1);
  if (kind != "order-dependent") {
    const WeightSequence product(parts.back(), "--weights");
    canonical = fmt::format("{}:{}", canonical, product.text());
    std::ranges::copy(product.first(dimensions), weights.product.begin());
  }
  settings.record("weights", canonical);
  if (auto warning = zero_weight_warning(weights.product, "--weights")) settings.warn(std::move(*warning));
  return weights;
}

}  // namespace cbs
