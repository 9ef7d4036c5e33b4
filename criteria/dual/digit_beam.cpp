#include "criteria/dual/digit_beam.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cbs {
namespace {

/// A column's digits so far, as changes to the scattered ones.
struct Prefix {
  float cost;
  u32 changes;

  bool operator<(const Prefix& other) const { return cost != other.cost ? cost < other.cost : changes < other.changes; }
};

}  // namespace

std::vector<u32> best_columns(std::span<const LightVector> vectors, const LightModel& model, size_t digits,
                              u32 scattered, size_t width) {
  std::vector<std::vector<WeighedWord>> by_digit(digits);
  for (const LightVector& vector : vectors)
    by_digit[std::bit_width(vector.word) - 2].push_back(
        {vector.word,
         static_cast<float>(model.cost(vector.order, vector.level) * static_cast<double>(u64{1} << vector.doublings))});
  std::vector<Prefix> beam{{0, 0}};
  std::vector<u32> columns;
  std::vector<float> kept;
  for (size_t b = 0; b < digits; ++b) {
    if (by_digit[b].empty()) continue;
    float total = 0;
    for (const WeighedWord vector : by_digit[b]) total += vector.cost;
    columns.clear();
    for (const Prefix& prefix : beam) columns.push_back((scattered ^ prefix.changes) << 1 | 1);
    columns.resize(round_up(columns.size(), kScreenLanes));
    kept.resize(columns.size());
    weigh_kept(by_digit[b], columns, kept);
    // The other digit keeps just those that this one removes.
    for (size_t i = 0, count = beam.size(); i < count; ++i) {
      beam.push_back({beam[i].cost + (total - kept[i]), beam[i].changes | u32{1} << b});
      beam[i].cost += kept[i];
    }
    if (beam.size() <= width) continue;
    std::nth_element(beam.begin(), beam.begin() + static_cast<std::ptrdiff_t>(width), beam.end());
    beam.resize(width);
  }
  std::sort(beam.begin(), beam.end());
  columns.clear();
  for (const Prefix& prefix : beam) columns.push_back(scattered ^ prefix.changes);
  return columns;
}

}  // namespace cbs
