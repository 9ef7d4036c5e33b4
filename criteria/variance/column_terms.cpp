// What the column kernel reads and fills, which needs no vector code.
#include <algorithm>
#include <bit>

#include "criteria/variance/column_simd.hpp"

namespace cbs {
namespace {

/// x^exponent by multiplications, which every processor rounds alike.
double whole_power(double x, int exponent) {
  double result = 1;
  for (int i = 0; i < std::abs(exponent); ++i) result *= x;
  return exponent < 0 ? 1 / result : result;
}

Aligned<float> block_patterns(double decay) {
  Aligned<float> patterns;
  for (u32 arrangement = 0; arrangement < 64; ++arrangement) {
    const std::array<u32, kBlockColumns> inverse{1 | (arrangement & 7) << 1, 2 | (arrangement >> 3 & 3) << 2,
                                                 4 | (arrangement >> 5) << 3, 8};
    for (u32 place = 0; place < kBlockLanes * kBlockLanes; ++place) {
      auto k = static_cast<u32>(place / kBlockLanes);
      for (size_t c = 0; c < kBlockColumns; ++c) k ^= (place >> (kBlockColumns - 1 - c) & 1) * inverse[c];
      patterns.push_back(k == 0 ? 0
                                : static_cast<float>(whole_power(decay / 2, static_cast<int>(std::bit_width(k)) - 1)));
    }
  }
  return patterns;
}

}  // namespace

void ColumnTerms::start(size_t next_column, std::span<const Levels> decays) {
  column = next_column;
  constant = 0;
  used.clear();
  all.resize(decays.size());
  for (size_t d = 0; d < decays.size(); ++d) all[d].levels = decays[d];
}

void ColumnTerms::add(size_t decay, double one, std::span<const Part> parts) {
  OfDecay& own = all[decay];
  const int c = static_cast<int>(column);
  const double ratio = own.levels.decay / 2;
  if (own.patterns.empty() && column >= kBlockColumns) own.patterns = block_patterns(own.levels.decay);
  for (int level = 0; level <= c; ++level)
    own.weights[level + 1] = static_cast<float>(whole_power(ratio, level - c + 4));
  if (own.levels.symmetric) own.weights[1] = 0;
  // Only here do the patterns reach level 0. A 0 sends the kernel to the weights, which have 0 for the width 0.
  if (own.levels.symmetric && column == kBlockColumns) std::ranges::replace(own.patterns, 1.0F, 0.0F);
  const double unit = (1 - own.levels.decay) * whole_power(ratio, c - 4) / 2;

  const size_t size = size_t{1} << column;
  float* sums = scratch(own.sums, size);
  float* differences = scratch(own.differences, size);
  constexpr size_t kRun = 512;
  std::array<double, 2 * kRun> q;  // NOLINT(*-member-init): written before it is read
  for (size_t begin = 0; begin < size; begin += kRun) {
    const size_t count = std::min(kRun, size);
    std::fill_n(q.begin(), 2 * count, 0);
    if (begin == 0) q[0] = unit * one;
    for (const Part& part : parts) {
      const double factor = unit * part.factor;
      const double* coefficients = part.coefficients.data() + 2 * begin;
      for (size_t a = 0; a < 2 * count; ++a) q[a] += factor * coefficients[a];
    }
    for (size_t a = 0; a < count; ++a) {
      sums[begin + a] = static_cast<float>(q[2 * a] + q[2 * a + 1]);
      differences[begin + a] = static_cast<float>(q[2 * a] - q[2 * a + 1]);
    }
  }
  // Level c has either value of the new bit for half of q, and the deeper levels spread evenly.
  double at_origin = one;
  for (const Part& part : parts) at_origin += part.factor * part.at_origin;
  constant +=
      static_cast<float>(at_origin * (c == 0 ? own.levels.at_level_0() + own.levels.decay : whole_power(ratio, c)) / 2);
  used.push_back(&own);
}

void Selection::trim() {
  if (kept_.size() <= width_) return;
  std::nth_element(kept_.begin(), kept_.begin() + static_cast<std::ptrdiff_t>(width_ - 1), kept_.end());
  kept_.resize(width_);
  limit_ = kept_.back().rank;
}

std::vector<Extension> Selection::sorted() && {
  trim();
  std::sort(kept_.begin(), kept_.end());
  return std::move(kept_);
}

}  // namespace cbs
