#include "criteria/p_alpha/all_sums.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace cbs {
namespace {

/// w down a column, as doubles or as one limb.
BlockCorrelation::Fill w_column(const MeritState& state, const Block& block, std::optional<Limb> limb) {
  const u64 next_lap = state.lattice().next_lap(block);
  return [&state, &block, limb, next_lap](size_t column, size_t lap, std::span<double> out) {
    state.for_each_w(block, column, lap == 0 ? 1 : next_lap, [&](size_t row, const Words& w, size_t count) {
      if (limb) return peel(w, *limb, out.subspan(row, count));
      std::copy_n(w.at[0], count, out.data() + row);
    });
  };
}

}  // namespace

Limbs AllSums::limbs_for(u64 length, int bits) { return {length, bits, kRoughBits + 4}; }

AllSums::AllSums(const PAlphaSettings& settings, const MeritState& state)
    : settings_(settings), blocks_(state.blocks()), running_(state.entries()) {
  u64 constant_points = 1;
  for (const Block& block : blocks_) {
    const BlockCorrelation& correlation = correlations_.emplace_back(block, state.lattice().team_of(block));
    w_norms_.push_back(correlation.transform_second(w_column(state, block, std::nullopt),
                                                    w_spectra_.emplace_back(correlation.spectrum_size())));
    if (block.length == 1) constant_points = block.divisor;
    if (block.divisor != settings.sizes[w_totals_.size()]) continue;
    w_totals_.push_back(to_rational(state.lattice().kernel_sum(settings, block.divisor)) -
                        to_rational(state.lattice().kernel_sum(settings, constant_points)));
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
  const double multiplicity = block.multiplicity;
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
    error += block.multiplicity * errors[b];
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
  Limbs limbs = limbs_for(blocks_.back().length, bits);
  limbs.scale_to(state);
  const Spectrum second = spare_spectrum();
  const Spectrum sum = spare_spectrum();
  collected_ = {};
  collected_ = LargeArray<double>(state.entries());
  std::vector<double> errors(blocks_.size());
  for (size_t level = 0; level <= limbs.count(); ++level) {
    const bool exact = level < limbs.count();
    const double unit = limbs.unit(level);
    for (size_t b = 0; b < blocks_.size(); ++b) {
      const Block& block = blocks_[b];
      double error = 0;
      for (size_t a = 0; a <= level; ++a) {
        const auto q_column = [&, limb = limbs.of_q(a)](size_t column, size_t, std::span<double> out) {
          peel(state.q_of(block, column), limb, out);
        };
        const double w_norm = correlations_[b].transform_second(w_column(state, block, limbs.of_w(level, a)), second);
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
