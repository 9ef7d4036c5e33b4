#include "sequences/stored.hpp"

#include <algorithm>

#include "sequences/input_error.hpp"

namespace cbs {
namespace {

class StoredCoordinate final : public Coordinate {
 public:
  explicit StoredCoordinate(std::vector<double> values) : Coordinate(2, kTwoTo64), values_(std::move(values)) {}

  void numerators(u64 first, std::span<u64> out) const override {
    constexpr auto kNudge = static_cast<u64>(kBoundaryTolerance * 0x1p64);
    for (size_t i = 0; i < out.size(); ++i) {
      const double x = values_[first + i];
      if (!(x >= 0 && x <= 1)) refuse("a coordinate of {} has no cell; use a triangle inside the unit square", x);
      out[i] = x >= 1 - kBoundaryTolerance ? ~u64{0} : static_cast<u64>(x * 0x1p64) + kNudge;
    }
  }

  void doubles(u64 first, std::span<double> out) const override {
    std::copy_n(values_.data() + first, out.size(), out.data());
  }

 private:
  std::vector<double> values_;
};

}  // namespace

PointSet stored_points(std::vector<std::vector<double>> columns) {
  return make_point_set(columns.size(), columns.front().size(),
                        [&](size_t j) { return std::make_shared<StoredCoordinate>(std::move(columns[j])); });
}

}  // namespace cbs
