#include "criteria/p_alpha/weight_recursion.hpp"

#include <algorithm>
#include "criteria/profiles/kernel_polynomial.hpp"

namespace cbs {

WeightRecursion::WeightRecursion(const PAlphaSettings& settings, const Blocks& lattice, size_t words)
    : settings_(settings),
      lattice_(lattice),
      words_(words),
      fade_less_one_(to_words<kWideWords>(Wide(settings.fade) - 1)) {
  for (const ProjectionWeights* weights : settings.kinds()) {
    if (std::ranges::max(weights->product) == 0) continue;
    std::vector<Wide>& scales = kinds_.emplace_back(Kind{weights}).scales;
    for (const long double weight : weights->orders) scales.push_back(weight > 0 ? Wide(weight) : scales.back());
  }
  find_shares();
}

void WeightRecursion::narrow() {
  words_ = kNarrowWords;
  for (Kind& kind : kinds_) std::ranges::for_each(kind.sums, &BlockArray::narrow);
}

WeightRecursion::Pass WeightRecursion::pass_of(const Kind& kind, size_t j) {
  const ProjectionWeights& weights = *kind.weights;
  if (weights.orders.empty()) return {j, {{{weights.product[j]}, {{0, {weights.product[j]}}}}}};
  Pass pass{j, std::vector<Combination>(kind.sums.size())};
  for (size_t times = 1; times <= weights.smoothness; ++times) {
    const Wide coefficient = weights.coefficient(j, times);
    for (size_t l = times; l <= kind.sums.size(); ++l) {
      const Multiword multiple = to_words<kWideWords>(coefficient * kind.scales[l] / kind.scales[l - times]);
      if (l == times) pass.growth[l - 1].constant = multiple;
      if (l > times) pass.growth[l - 1].multiples.emplace_back(l - times - 1, multiple);
    }
  }
  return pass;
}

void WeightRecursion::find_shares() {
  const size_t j = std::min(settled_, settings_.product.size() - 1);
  const Wide leading = settings_.leading_weight(j) > 0 ? settings_.leading_weight(j) : 1;
  Wide constant = 0;
  for (Kind& kind : kinds_) {
    const ProjectionWeights& weights = *kind.weights;
    std::vector<Wide> shares(kind.sums.size() + 1);
    for (size_t times = 1; times <= weights.smoothness; ++times) {
      const Wide coefficient = weights.coefficient(j, times) / leading;
      for (size_t l = 0; l < shares.size(); ++l) {
        if (weights.orders.empty()) shares[l] = coefficient;
        if (l + times <= weights.orders.size())
          shares[l] += coefficient * weights.orders[l + times - 1] / kind.scales[l];
      }
    }
    constant += shares.front();
    kind.shares = scaled_words(std::span(shares).subspan(1), 1);
  }
  singles_.clear();
  for (const auto& [projection, weight] : settings_.singles_ending_in(j)) {
    if (projection.size() == 1) constant += weight / leading;
    if (projection.size() > 1)
      singles_.emplace_back(std::span(projection).first(projection.size() - 1), to_words<kWideWords>(weight / leading));
  }
  constant_ = to_words<kWideWords>(constant);
}

const std::vector<size_t>& WeightRecursion::open_next() {
  const size_t j = settled_++;
  // No sum can forget a coordinate, so past the window they start again from those inside it.
  const size_t first = j < settings_.window ? j : settled_ - settings_.window;
  needed_.clear();
  for (Kind& kind : kinds_) {
    const ProjectionWeights& weights = *kind.weights;
    const size_t held = weights.orders.empty() ? 1 : std::min(weights.orders.size() - 1, weights.smoothness * settled_);
    while (kind.sums.size() < held)
      kind.sums.emplace_back(lattice_, lattice_.up_to(settings_.modulus()), words_, Multiword{});
    kind.passes.clear();
    for (size_t i = first; i <= j; ++i) {
      kind.passes.push_back(pass_of(kind, i));
      needed_.push_back(i);
    }
  }
  find_shares();
  for (const auto& single : singles_) needed_.insert(needed_.end(), single.first.begin(), single.first.end());
  std::ranges::sort(needed_);
  needed_.erase(std::unique(needed_.begin(), needed_.end()), needed_.end());
  return needed_;
}

Words WeightRecursion::factor_of(size_t j, std::span<Strip> factors) const {
  return factors[static_cast<size_t>(std::ranges::lower_bound(needed_, j) - needed_.begin())].words(words_);
}

void WeightRecursion::advance(const Kind& kind, const StripPlace& at, std::span<Strip> factors) const {
  Strip strip;  // NOLINT(*-member-init): written before it is read
  const Words growth = strip.words(words_);
  const size_t place = at.place();
  for (size_t l = 0; l < kind.sums.size() && settled_ > settings_.window; ++l)
    fill_words(kind.sums[l].from(place), {}, at.count);
  for (const Pass& pass : kind.passes) {
    const Words factor = factor_of(pass.coordinate, factors);
    for (size_t l = kind.sums.size(); l-- > 0;) {
      fill_words(growth, pass.growth[l].constant, at.count);
      for (const auto& [lower, multiple] : pass.growth[l].multiples)
        scale_add(growth, multiple, kind.sums[lower].from(place), growth, at.count);
      const Words sums = kind.sums[l].from(place);
      multiply_add(sums, growth, factor, sums, at.count);
      if (settings_.fade != 1) scale_add(sums, fade_less_one_, sums, sums, at.count);
    }
  }
}

void WeightRecursion::take_in(const StripPlace& at, std::span<Strip> factors, const Words& q) const {
  fill_words(q, constant_, at.count);
  for (const Kind& kind : kinds_) {
    advance(kind, at, factors);
    for (size_t l = 0; l < kind.sums.size(); ++l)
      scale_add(q, kind.shares[l], kind.sums[l].from(at.place()), q, at.count);
  }
  if (singles_.empty()) return;
  Strip zeros{};
  Strip strip;  // NOLINT(*-member-init): written before it is read
  for (const auto& [others, share] : singles_) {
    Words product = factor_of(others.front(), factors);
    for (const size_t i : others.subspan(1)) {
      multiply_add(strip.words(words_), product, factor_of(i, factors), zeros.words(words_), at.count);
      product = strip.words(words_);
    }
    scale_add(q, share, product, q, at.count);
  }
}

}  // namespace cbs
