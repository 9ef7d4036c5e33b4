#include "criteria/p_alpha/all_sums.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "criteria/p_alpha/kernel_polynomial.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// |w| is below half of 2 to this power.
constexpr int kExponentOfW = 3;
/// More than any search that is accepted needs.
constexpr size_t kMostLimbs = 256;

/// w down a column, as doubles or as one limb.
BlockCorrelation::Fill w_column(const MeritState& state, const Block& block, std::optional<Limb> limb) {
  const u64 next_lap = power_mod(state.lattice().root(), block.rows * block.columns, block.divisor);
  return [&state, &block, limb, next_lap](size_t column, size_t lap, std::span<double> out) {
    state.for_each_w(block, column, lap == 0 ? 1 : next_lap, [&](size_t row, const Words& w, size_t count) {
      if (limb) return peel(w, *limb, out.subspan(row, count));
      std::copy_n(w.at[0], count, out.data() + row);
    });
  };
}

/// With so many limbs, the most bits that keep the error of their sums of products under 1/2.
int bits_of_limb(u64 length, size_t limbs) {
  return (49 - static_cast<int>(std::bit_width(length - 1)) - static_cast<int>(std::bit_width(limbs))) / 2;
}

}  // namespace

size_t AllSums::limbs_for(u64 length, int bits) {
  size_t limbs = 1;
  while (static_cast<int>(limbs) * bits_of_limb(length, limbs) < bits - kRoughBits && limbs < kMostLimbs) ++limbs;
  return limbs;
}

AllSums::AllSums(const PAlphaSettings& settings, const MeritState& state)
    : settings_(settings), blocks_(state.blocks()), running_(state.entries()) {
  u64 constant_points = 1;
  for (const Block& block : blocks_) {
    const BlockCorrelation& correlation = correlations_.emplace_back(block, state.lattice().team_of(block));
    w_norms_.push_back(correlation.transform_second(w_column(state, block, std::nullopt),
                                                    w_spectra_.emplace_back(correlation.spectrum_size())));
    if (block.length == 1) constant_points = block.divisor;
    if (block.divisor != settings.sizes[w_totals_.size()]) continue;
    w_totals_.push_back(to_rational(kernel_total(settings.alpha, block.divisor)) -
                        to_rational(kernel_total(settings.alpha, constant_points)));
  }
  work_ = spare_spectrum();
}

AllSums::Spectrum AllSums::spare_spectrum() const {
  return Spectrum(std::ranges::max_element(correlations_, {}, &BlockCorrelation::spectrum_size)->spectrum_size());
}

std::span<double> AllSums::accumulate(size_t b, size_t column, std::span<const double> sums, bool whole_numbers) {
  const Block& block = blocks_[b];
  const std::span out(running_.data() + block.place_of(column), sums.size());
  if (b == 0) {
    out[0] = 0;
  } else {
    repeat_into(blocks_[b - 1], running_.data() + blocks_[b - 1].offset, block, column, out);
  }
  const double multiplicity = block.multiplicity();
  const double rounder = whole_numbers ? 0x1.8p52 : 0;  // adding it drops the fraction
  for (size_t row = 0; row < out.size(); ++row) out[row] += multiplicity * ((sums[row] + rounder) - rounder);
  return out;
}

std::vector<AllSums::AtSize> AllSums::results(const MeritState& state, const LargeArray<double>& sums,
                                              std::span<const double> errors, bool has_grid) const {
  std::vector<AtSize> by_size;
  double error = 0;
  for (size_t b = 0; b < blocks_.size(); ++b) {
    const Block& block = blocks_[b];
    error += block.multiplicity() * errors[b];
    if (block.divisor != settings_.sizes[by_size.size()]) continue;
    // Under tiny weights, generators that differ by less than this tie once their sums are rounded.
    const double grid = has_grid ? 0x1p-78 * state.first_q() * static_cast<double>(block.length) : 0;
    by_size.push_back({&block, sums.data() + block.offset, error + grid, 0});
  }
  return by_size;
}

std::vector<AllSums::AtSize> AllSums::rough(const MeritState& state) {
  collected_ = {};
  const double first_q = state.first_q();
  std::vector<double> errors(blocks_.size());
  for (size_t b = 0; b < blocks_.size(); ++b) {
    if (blocks_[b].length == 1) {
      running_.data()[blocks_[b].offset] = 0;
      continue;
    }
    const auto q_column = [&](size_t column, size_t, std::span<double> out) {
      const Words q = state.q_of(blocks_[b], column);
      for (size_t row = 0; row < out.size(); ++row) out[row] = (q.at[0][row] - first_q) + q.at[1][row];
    };
    errors[b] =
        BlockCorrelation::kError * w_norms_[b] * correlations_[b].add_term(q_column, w_spectra_[b], 0, 1, work_, work_);
    correlations_[b].deliver(work_,
                             [&](size_t column, std::span<const double> sums) { accumulate(b, column, sums, false); });
  }
  std::vector<AtSize> by_size = results(state, running_, errors, true);
  const std::vector<Rational> constant_blocks = state.sums(1, true);
  for (size_t s = 0; s < by_size.size(); ++s)
    by_size[s].left_out = constant_blocks[s] + exactly(first_q) * w_totals_[s];
  return by_size;
}

std::vector<AllSums::AtSize> AllSums::precise(const MeritState& state, int bits) {
  const u64 length = blocks_.back().length;
  const size_t limbs = limbs_for(length, bits);
  const int limb_bits = bits_of_limb(length, limbs);
  double largest_q = std::numeric_limits<double>::min();
  for (const Block& block : blocks_) largest_q = std::max(largest_q, state.largest_q(block));
  const int exponent_of_q = std::max(std::ilogb(largest_q) + 2, -600);  // so that no scale overflows
  const auto limb_of = [&](int exponent, size_t index, bool rounded) {
    return Limb{std::ldexp(1.0, static_cast<int>(index) * limb_bits - exponent), std::ldexp(1.0, limb_bits), rounded};
  };

  const Spectrum second = spare_spectrum();
  const Spectrum sum = spare_spectrum();
  collected_ = {};
  collected_ = LargeArray<double>(state.entries());
  std::vector<double> errors(blocks_.size());
  // Level t has the products of limbs a and t - a. The last takes in all that is left, and alone is not exact. From the
  // top down, the leading levels of a small sum cancel exactly, so doubles are enough to collect it.
  for (size_t level = 0; level <= limbs; ++level) {
    const bool exact = level < limbs;
    const double unit = std::ldexp(1.0, exponent_of_q + kExponentOfW - limb_bits * static_cast<int>(level + 2));
    for (size_t b = 0; b < blocks_.size(); ++b) {
      const Block& block = blocks_[b];
      double error = 0;
      for (size_t a = 0; a <= level; ++a) {
        const auto q_column = [&, limb = limb_of(exponent_of_q, a, a < limbs)](size_t column, size_t,
                                                                               std::span<double> out) {
          peel(state.q_of(block, column), limb, out);
        };
        const double w_norm =
            correlations_[b].transform_second(w_column(state, block, limb_of(kExponentOfW, level - a, exact)), second);
        error +=
            BlockCorrelation::kError * w_norm * correlations_[b].add_term(q_column, second, a, level + 1, work_, sum);
      }
      if (exact && error >= 0.5) throw std::logic_error("a limb is too long for its transform");
      errors[b] = unit * error;
      correlations_[b].deliver(sum, [&](size_t column, std::span<const double> sums) {
        const std::span<const double> own = accumulate(b, column, sums, exact);
        double* out = collected_.data() + block.place_of(column);
        if (level == 0) std::fill_n(out, own.size(), 0);
        for (size_t row = 0; row < own.size(); ++row) out[row] += unit * own[row];
      });
    }
  }
  return results(state, collected_, errors, !state.wide());
}

}  // namespace cbs
