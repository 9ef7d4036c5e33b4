#include "criteria/forecasts/lag_forecast.hpp"

#include <algorithm>
#include <cmath>

#include "criteria/counting/small_base_simd.hpp"
#include "criteria/vectors/lattice_basis.hpp"

namespace cbs {
namespace {

/// Lighter lags, which are most of them, are replaced by their mean.
constexpr float kLightestLag = 0.15F;
/// Only a degenerate projection has more, and its sum saturates anyway.
constexpr size_t kMostLags = 1024;
/// A sum is M_2 / (2 n) in these units, which leaves room up to a C_2 of 64.
constexpr float kSumUnit = 1024;

/// The most digits that a shape takes from the candidate. Each multiplies the lags, and past 64 cells the weights would
/// overflow.
size_t candidate_digits(u32 base, size_t level) {
  return std::min(floor_log(base, std::min<u128>(power(base, level) / (base == 2 ? 16 : 8), 64)), level - 1);
}

float cells_of_level(u32 base, size_t level) { return static_cast<float>(power(base, level)); }

/// Lags with their distances in the settled coordinates, and their numbers of pairs over 2 n.
struct NearLags {
  std::vector<u32> indices;
  std::array<std::vector<float>, 2> distances;
  std::vector<float> weights;
  size_t size = 0;

  void fill(std::span<const Cells* const> settled, u64 points, bool is_group) {
    size = points;
    indices.resize(size);
    std::iota(indices.begin(), indices.end(), 0);
    weights.resize(size);
    for (size_t j = 0; j < 2; ++j) {
      distances[j].assign(size, 0);
      const u32* bits = settled[std::min(j, settled.size() - 1)]->bits.data();
      for (size_t lag = 0; lag < size && j < settled.size(); ++lag) {
        distances[j][lag] = static_cast<float>(static_cast<std::int32_t>(bits[lag] - bits[0])) * 0x1p-32F;
      }
    }
    const float step = 1 / static_cast<float>(points);
    for (std::int32_t lag = 0, end = static_cast<std::int32_t>(size); lag < end; ++lag) {
      // In a group each lag has n pairs, and its negative is another lag that adds the same.
      weights[lag] = is_group ? static_cast<float>(distances[0][lag] >= 0) : 1 - static_cast<float>(lag) * step;
      for (auto& column : distances) column[lag] = std::fabs(column[lag]);
    }
    weights[0] = 0;
  }

  /// Keeps those that can share one of so many cells.
  void narrow_to(float cells, size_t coordinates) {
    const float farthest = 1 / cells;
    size_t kept = 0;
    for (size_t i = 0; i < size; ++i) {
      const float area = coordinates == 1 ? distances[0][i] : distances[0][i] * distances[1][i];
      const bool stays = area < farthest * weights[i];
      indices[kept] = indices[i];
      weights[kept] = weights[i];
      for (auto& column : distances) column[kept] = column[i];
      kept += stays ? 1 : 0;
    }
    size = kept;
  }
};

/// Appends the heavy lags of one shape to `lags`, and returns the weight of the others.
float append_heavy_lags(const NearLags& near, std::array<float, 2> parts, float scale, std::vector<Lag>& lags) {
  thread_local std::vector<float> buffer;
  thread_local std::vector<u32> heavy;
  const size_t size = near.size;
  buffer.resize(size);
  heavy.resize(size);
  float* weights = buffer.data();

  const auto positive = [](float x) { return (x + std::fabs(x)) / 2; };  // unlike a maximum, this vectorizes
  float light = 0;
#pragma omp simd reduction(+ : light)
  for (size_t i = 0; i < size; ++i) {
    weights[i] =
        near.weights[i] * positive(1 - parts[0] * near.distances[0][i]) * positive(1 - parts[1] * near.distances[1][i]);
    light += weights[i];
  }
  size_t count = 0;
  for (u32 *out = heavy.data(), i = 0; i < size; ++i) {
    out[count] = i;
    count += weights[i] >= kLightestLag ? 1 : 0;
  }
  for (const u32 i : std::span(heavy).first(std::min(count, kMostLags))) {
    lags.push_back({near.indices[i], doubled(static_cast<u32>(std::min(weights[i] * scale, 65535.0F)))});
    light -= weights[i];
  }
  return std::max(light, 0.0F);
}

}  // namespace

CloseLags close_lags(const Columns& settled, u64 points, size_t level, bool is_group) {
  const size_t coordinates = settled.all().size();
  const u32 base = settled.all().front()->base;
  thread_local NearLags near;
  near.fill(settled.all(), points, is_group);
  CloseLags close;
  close.lags.reserve(2048);
  std::vector<size_t> ends;
  const auto add = [&](size_t first_bits, size_t second_bits, size_t bits) {
    const auto parts = cells_of_level(base, bits);
    const float light = append_heavy_lags(near, {cells_of_level(base, first_bits), cells_of_level(base, second_bits)},
                                          kSumUnit * parts, close.lags);
    close.sums.push_back(
        {{}, static_cast<u16>(std::min(light * kSumUnit / parts, 65535.0F)), static_cast<u16>(0x1p16F / parts)});
    close.shapes.push_back({static_cast<u8>(first_bits), static_cast<u8>(second_bits)});
    close.shapes.back()[coordinates] = static_cast<u8>(bits);
    ends.push_back(close.lags.size());
  };
  for (size_t bits = candidate_digits(base, level); bits > 0; --bits) {
    near.narrow_to(cells_of_level(base, level - bits), coordinates);
    if (coordinates == 1) add(level - bits, 0, bits);
    for (size_t k = 1; coordinates == 2 && k + bits < level; ++k) add(k, level - bits - k, bits);
  }
  for (size_t s = 0, begin = 0; s < ends.size(); begin = ends[s++])
    close.sums[s].lags = std::span(close.lags).subspan(begin, ends[s] - begin);
  return close;
}

bool LagForecast::serves(u32 base, size_t level, u64 factor_base) {
  return level > 1 && power(base, level) >= 16 * u128{base} / (base == 2 ? 1 : 2) && base <= 32 &&
         (base == 2 || power(base, level) <= kMostSmallBaseCells) && factor_base <= kMostForShortVectors;
}

LagForecast::LagForecast(const DigitProduct& product, u64 points, std::span<const CloseLags* const> lags)
    : base_(product.base()), low_(points), high_(base_ >= 0x20000 ? points : 0) {
  for (size_t lag = 0; lag < points; ++lag) {
    const double apart = std::fabs(product.leading_digit(lag) - product.leading_digit(0));
    const auto displacement = static_cast<u32>(std::min(apart, static_cast<double>(base_) - apart));
    low_[lag] = doubled(displacement);
    if (!high_.empty()) high_[lag] = doubled(displacement >> 16);
  }
  for (size_t i = 0; i < lags.size(); ++i) {
    sums_.insert(sums_.end(), lags[i]->sums.begin(), lags[i]->sums.end());
    for (const Shape& k : lags[i]->shapes) suspects_.push_back({i + 1, &k});
    ends_.push_back(sums_.size());
  }
}

std::optional<LagForecast::Suspects> LagForecast::suspects(std::span<const Trial> trials, size_t first,
                                                           size_t end) const {
  const size_t begin = ends_[first - 1];
  if (begin == ends_[end - 1]) return std::nullopt;
  std::array<u64, kOverlapLanes> steps{};
  std::ranges::transform(trials, steps.begin(), [&](const Trial& trial) { return step_of(trial.candidate); });
  const Overlaps overlaps = largest_overlaps(std::span(sums_).subspan(begin, ends_[end - 1] - begin), {low_, high_},
                                             std::span(steps).first(trials.size()));
  Suspects found{};
  std::ranges::transform(overlaps.index, found.begin(), [&](u16 index) { return suspects_[begin + index]; });
  return found;
}

}  // namespace cbs
