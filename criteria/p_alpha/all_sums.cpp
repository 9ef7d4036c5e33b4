#include "criteria/p_alpha/all_sums.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "criteria/p_alpha/double_double_kernel.hpp"
#include "support/memory.hpp"

namespace cbs {
namespace {

double euclidean_norm(std::span<const double> values) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < values.size(); ++i) sum += values[i] * values[i];  // NOLINT(modernize-loop-convert)
  return std::sqrt(sum);
}

/// Peels a precise array, scaled into (-1, 1), into whole numbers of `bits` bits, most significant first.
class Limbs {
 public:
  Limbs(MeritState::Expansion parts, int bits) : parts_(std::move(parts)), radix_(std::ldexp(1.0, bits)) {
    std::frexp(largest_magnitude(parts_.front()), &exponent_);
    for (std::vector<double>& part : parts_) {
      for (double& value : part) value = std::ldexp(value, -exponent_);
    }
  }

  int exponent() const { return exponent_; }

  std::vector<double> next() {
    constexpr double kRounder = 0x1.8p52;  // adding it drops the fraction
    std::vector<double> limb(parts_.front().size());
    for (std::vector<double>& part : parts_) {
      for (size_t i = 0; i < limb.size(); ++i) {
        const double scaled = part[i] * radix_;
        const double whole = (scaled + kRounder) - kRounder;
        limb[i] += whole;
        part[i] = scaled - whole;
      }
    }
    return limb;
  }

 private:
  MeritState::Expansion parts_;
  double radix_;
  int exponent_ = 0;
};

std::span<const double> part_of(std::span<const double> values, const LatticeBlocks::Block& block) {
  return values.subspan(block.offset, block.length);
}

}  // namespace

AllSums::AllSums(const LatticeBlocks& blocks, std::vector<u64> sizes, const MeritState& state)
    : blocks_(blocks), sizes_(std::move(sizes)), results_(sizes_.size()) {
  for (const LatticeBlocks::Block& block : blocks.all()) {
    transforms_.emplace_back(block.length)
        .transform_second(part_of(state.rounded_w(), block), w_spectra_.emplace_back());
    w_norms_.push_back(euclidean_norm(part_of(state.rounded_w(), block)));
  }
  work_.resize(transforms_.back().spectrum_size());
}

template <class Correlate, class Deliver>
void AllSums::accumulate(Correlate correlate, Deliver deliver) {
  running_.resize(blocks_.all().back().length);
  running_[0] = 0;
  size_t period = 1;
  for (size_t b = 0, s = 0; b < blocks_.all().size(); ++b) {
    const LatticeBlocks::Block& block = blocks_.all()[b];
    for (; period < block.length; period = std::min(2 * period, block.length)) {
      std::copy_n(running_.data(), std::min(period, block.length - period), running_.data() + period);
    }
    const std::span<const double> sums = correlate(b);
    const double multiplicity = block.multiplicity();
    for (size_t c = 0; c < sums.size(); ++c) running_[c] += multiplicity * sums[c];
    if (block.divisor == sizes_[s]) deliver(results_[s++], std::span<const double>(running_).first(period));
  }
}

const std::vector<AllSums::AtSize>& AllSums::rough(const MeritState& state) {
  double error = 0;
  const auto correlate = [&](size_t b) -> std::span<const double> {
    const std::span<const double> q = part_of(state.rounded_q(), blocks_.all()[b]);
    if (q.size() == 1) return {};
    error += 2 * CyclicCorrelation::kError * euclidean_norm(q) * w_norms_[b];
    transforms_[b].transform_first(q, work_);
    for (size_t i = 0; i < w_spectra_[b].size(); ++i) work_[i] = CyclicCorrelation::term(work_[i], w_spectra_[b][i]);
    return transforms_[b].invert(work_);
  };
  accumulate(correlate, [&](AtSize& result, std::span<const double> sums) {
    result.sums.assign(sums.begin(), sums.end());
    result.error = error;
  });
  return results_;
}

const std::vector<AllSums::AtSize>& AllSums::precise(const MeritState& state, size_t bits) {
  // Up to 32 products of limbs are added, and kError times their norms must stay under 1/2.
  const int limb_bits = (44 - static_cast<int>(std::bit_width(blocks_.all().back().length))) / 2;
  const size_t limb_count = std::min<size_t>(ceil_div(bits + 8, static_cast<u64>(limb_bits)), 32);
  require_memory(64.0 * static_cast<double>(limb_count * work_.size()), "use fewer points or a smaller --alpha");
  Limbs q(state.expanded_q(), limb_bits);
  Limbs w(state.expanded_w(), limb_bits);
  std::vector<std::vector<Spectrum>> q_spectra(transforms_.size());
  std::vector<std::vector<Spectrum>> w_spectra(transforms_.size());
  std::vector<double> rounded;
  for (AtSize& result : results_) result.sums.clear();

  for (size_t t = 0; t < limb_count; ++t) {
    const std::vector<double> q_limb = q.next();
    const std::vector<double> w_limb = w.next();
    const auto correlate = [&](size_t b) -> std::span<const double> {
      transforms_[b].transform_first(part_of(q_limb, blocks_.all()[b]), q_spectra[b].emplace_back());
      transforms_[b].transform_second(part_of(w_limb, blocks_.all()[b]), w_spectra[b].emplace_back());
      const size_t size = transforms_[b].spectrum_size();
      std::fill_n(work_.data(), size, 0);
      for (size_t a = 0; a <= t; ++a) {
        for (size_t i = 0; i < size; ++i)
          work_[i] += CyclicCorrelation::term(q_spectra[b][a][i], w_spectra[b][t - a][i]);
      }
      const std::span<const double> sums = transforms_[b].invert(work_);
      rounded.resize(sums.size());
      std::ranges::transform(sums, rounded.begin(), [](double sum) { return std::nearbyint(sum); });
      return rounded;
    };
    // From the top down, the leading limbs of a small sum cancel exactly, so doubles are enough to collect it.
    const double unit = std::ldexp(1.0, q.exponent() + w.exponent() - limb_bits * static_cast<int>(t + 2));
    accumulate(correlate, [&](AtSize& result, std::span<const double> sums) {
      result.sums.resize(sums.size());
      for (size_t c = 0; c < sums.size(); ++c) result.sums[c] += unit * sums[c];
      result.error = std::ldexp(unit, limb_bits + 3) * static_cast<double>(limb_count * (sums.size() + 2));
    });
  }
  return results_;
}

}  // namespace cbs
