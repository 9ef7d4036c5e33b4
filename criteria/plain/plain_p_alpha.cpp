#include "criteria/plain/plain_p_alpha.hpp"

#include <algorithm>

#include "criteria/plain/point_merits.hpp"
#include "criteria/profiles/cbc_bound.hpp"
#include "support/machine/memory.hpp"
#include "support/numbers/primes.hpp"
#include "support/numbers/wide.hpp"

namespace cbs {
namespace {

Wide bernoulli_polynomial(size_t alpha, const Wide& x) {
  if (alpha == 2) return (x - 1) * x + Wide(1) / 6;
  if (alpha == 4) return ((x - 2) * x + 1) * x * x - Wide(1) / 30;
  return (((x - 3) * x + 2.5) * x * x - 0.5) * x * x + Wide(1) / 42;
}

/// Points k and n - k mirror each other, so only k <= n/2 are held.
class PlainPAlpha {
 public:
  PlainPAlpha(const PAlphaSettings& settings, u64 n, bool partial) : settings_(settings), n_(n), partial_(partial) {
    require_memory(static_cast<double>(n_ * sizeof(Wide) * (settings.orders.size() + 2)) / 2);
    Wide scale = -pow(-4 * pow(wide_pi(), 2), static_cast<int>(settings.alpha / 2));
    for (size_t i = 2; i <= settings.alpha; ++i) scale /= i;
    for (u64 k = 0; k <= n_ / 2; ++k) w_.push_back(scale * bernoulli_polynomial(settings.alpha, Wide(k) / n_));
  }

  std::pair<std::vector<Rational>, std::vector<Rational>> operator()(const PointSet& points, size_t j) {
    settle(leading_generators(points, j, n_));
    if (before_.empty()) before_ = merits([&](u64 k) { return weighted_sum(k, 0); });
    const u64 last = lattice_generator(*points.coordinates[j], n_);
    return {before_, merits([&](u64 k) { return weighted_sum(k, term_of(j, last, k)); })};
  }

 private:
  template <class AtPoint>
  std::vector<Rational> merits(AtPoint at_point) const {
    std::vector<Rational> by_size;
    for (const u64 size : settings_.sizes) {
      Wide sum = 0;
      for (u64 d = 0; partial_ && d < size; ++d)
        sum += at_point(std::min(d, n_ - d)) * (d == 0 ? size : 2 * (size - d)) / size;
      for (u64 k = 0; !partial_ && k <= n_ / 2; k += n_ / size) sum += at_point(k) * (k == 0 || 2 * k == n_ ? 1 : 2);
      by_size.push_back(std::max(to_rational(sum / size), Rational(0)));
    }
    return by_size;
  }

  Wide term_of(size_t j, u64 generator, u64 k) const {
    const u64 residue = multiply_mod(k, generator, n_);
    return w_[std::min(residue, n_ - residue)] * settings_.product[j];
  }

  /// The sum over non-empty u at point k, with one more coordinate whose gamma w is `term`.
  Wide weighted_sum(u64 k, const Wide& term) const {
    if (settings_.orders.empty()) return sums_[0][k] + term * (1 + sums_[0][k]);
    Wide sum = Wide(settings_.orders[0]) * (sums_[0][k] + term);
    for (size_t l = 1; l < sums_.size(); ++l) sum += Wide(settings_.orders[l]) * (sums_[l][k] + term * sums_[l - 1][k]);
    return sum;
  }

  void settle(const std::vector<u64>& generators) {
    if (generators != settled_) before_.clear();
    if (sums_.empty() || std::ranges::mismatch(settled_, generators).in1 != settled_.end()) {
      sums_.assign(1, std::vector<Wide>(w_.size()));
      settled_.clear();
    }
    for (size_t j = settled_.size(); j < generators.size(); ++j) {
      for (u64 k = 0; k < w_.size(); ++k) {
        const Wide term = term_of(j, generators[j], k);
        for (size_t l = sums_.size() - 1; l > 0; --l) sums_[l][k] += term * sums_[l - 1][k];
        sums_[0][k] += settings_.orders.empty() ? term * (1 + sums_[0][k]) : term;
      }
      if (sums_.size() < settings_.orders.size()) sums_.emplace_back(w_.size());
    }
    settled_ = generators;
  }

  const PAlphaSettings& settings_;
  u64 n_;
  bool partial_;
  std::vector<Wide> w_;
  /// By point: the sum over the u of each order from 1, or over all non-empty u for product weights.
  std::vector<std::vector<Wide>> sums_;
  std::vector<u64> settled_;
  std::vector<Rational> before_;
};

Criterion::PlainValue combined(const PAlphaSettings& settings, PlainMerits merits) {
  return [&settings, merits = std::move(merits)](const PointSet& points, size_t j, size_t /*end*/,
                                                 const std::optional<Criterion::Enough>& /*enough*/) {
    const std::vector<Rational> factors = size_factors(settings, j + 1);
    const std::vector<Rational> by_size = merits(points, j).second;
    Rational value;
    for (size_t s = 0; s < factors.size(); ++s) value = settings.combine(value, factors[s] * by_size[s]);
    // Rounded far above the error and far below any true difference, so that ties stay ties.
    return round_to_bits(value,
                         std::min(230 - static_cast<int>(settings.alpha * floor_log(2, settings.modulus())), 120));
  };
}

}  // namespace

PlainMerits plain_merits(const PAlphaSettings& settings) {
  if (!settings.is_plain_lattice()) return held_point_merits(settings);
  return PlainPAlpha(settings, settings.modulus(), false);
}

Criterion::PlainValue plain_p_alpha(const PAlphaSettings& settings) {
  return combined(settings, plain_merits(settings));
}

Criterion::PlainValue partial_p_alpha(const PAlphaSettings& settings, u64 whole_size) {
  return combined(settings, PlainPAlpha(settings, whole_size, true));
}

}  // namespace cbs
