#include "criteria/plain/plain_dual.hpp"

#include "criteria/profiles/variance_value.hpp"
#include "sequences/row_space.hpp"

namespace cbs {
namespace {

using NetRows = std::array<u64, kMostDualColumns>;

/// The vectors whose last rows are given number 0, or else 2 to the power of the dependent rows before those: the sum
/// of the last rows must be in the span of the earlier ones.
class VectorCounter {
 public:
  VectorCounter(const std::vector<const NetRows*>& projection, size_t m, size_t limit, std::span<u64> by_level)
      : projection_(projection), m_(m), limit_(limit), by_level_(by_level), space_(m) {}

  void descend(size_t place, size_t level, u64 last_rows) {
    if (place == projection_.size()) {
      if (space_.reduced(last_rows) == 0) by_level_[level] += u64{1} << (level - place - space_.rank());
      return;
    }
    const size_t rank = space_.rank();
    for (size_t l = 0; l + 1 < m_ && level + l + projection_.size() - place <= limit_; ++l) {
      const u64 row = (*projection_[place])[l] & ((u64{1} << m_) - 1);
      descend(place + 1, level + l + 1, last_rows ^ row);
      space_.add(row);
    }
    space_.shrink_to(rank);
  }

 private:
  const std::vector<const NetRows*>& projection_;
  size_t m_;
  size_t limit_;
  std::span<u64> by_level_;
  BinaryRowSpace space_;
};

}  // namespace

Criterion::PlainValue plain_dual(const DualSettings& settings) {
  return [&settings, known = std::vector<std::pair<CoordinatePtr, NetRows>>()](
             const PointSet& points, size_t j, size_t /*end*/,
             const std::optional<Criterion::Enough>& /*enough*/) mutable {
    known.resize(j + 1);
    for (size_t i = 0; i <= j; ++i) {
      if (std::exchange(known[i].first, points.coordinates[i]) == points.coordinates[i]) continue;
      for (size_t l = 0; l < settings.last_size; ++l)
        known[i].second[l] =
            binary_row(binary_matrix(*points.coordinates[i], settings.last_size), l, settings.last_size);
    }
    double sum = 0;
    for (size_t m = settings.first_size; m <= settings.last_size; ++m) {
      const LightModel model(settings, j, m);
      LevelCounts counts{};
      const auto count = [&](const std::vector<const NetRows*>& projection) {
        VectorCounter(projection, m, model.limit(projection.size()), counts[projection.size() - 2]).descend(0, 0, 0);
      };
      for (size_t i = 0; i < j; ++i) {
        count({&known[i].second, &known[j].second});
        for (size_t h = 0; h < i && model.limit(3) > 0; ++h)
          count({&known[h].second, &known[i].second, &known[j].second});
      }
      sum += model.value(counts);
    }
    return exactly(sum / static_cast<double>(settings.last_size + 1 - settings.first_size));
  };
}

}  // namespace cbs
