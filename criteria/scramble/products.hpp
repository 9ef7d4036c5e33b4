// For each profile and point, the product of 1 + gamma_j phi(x_j) over some coordinates.
//
// A coordinate is chosen again given the product over those before it and that over those after it. Dividing its old
// factor out would be quicker, but the roundings would then depend on the search's past, which a checkpoint does not
// hold.
#pragma once

#include <map>

#include "criteria/profiles/shift_settings.hpp"
#include "criteria/scramble/scramble_simd.hpp"
#include "sequences/point_set.hpp"
#include "support/machine/large_array.hpp"

namespace cbs {

/// Points that the loops take at once. They lie in the sizes from 2^m on.
struct Segment {
  size_t first;
  size_t count;
  size_t m;
};

/// Each is aligned, and has a power of 2 points.
std::vector<Segment> segments_of(size_t columns);

/// Calls visit(segment, its index) on threads.
void for_each_segment(std::span<const Segment> segments, size_t threads,
                      const std::function<void(const Segment&, size_t)>& visit);

/// By profile, and then by m for 2^m points.
using ShiftVariances = std::vector<std::vector<double>>;

class Products {
 public:
  /// By profile; null for an empty product.
  using Layer = std::vector<std::shared_ptr<const LargeArray<double>>>;

  /// Unless it is `exact`, only the profiles of few dimensions, whose variances are the smallest, get 106 bits.
  Products(const ShiftSettings& settings, bool exact);

  /// For a search that chooses so many coordinates again, or 0.
  static double bytes(const ShiftSettings& settings, size_t revisited);

  const ShiftSettings& settings() const { return settings_; }
  std::span<const Segment> segments() const { return segments_; }
  std::span<const SmoothnessTables> kernels() const { return kernels_; }
  size_t kernel_of(size_t p) const { return kernel_of_[p]; }
  bool is_precise(size_t p) const { return precise_[p]; }
  bool is_active(size_t p, size_t j) const {
    return settings_.profiles[p].gamma(j) > 0 && settings_.profiles[p].columns > 0;
  }
  Planes planes(const Layer& layer, size_t p) const;

  /// Over the coordinates below j.
  Layer before(const PointSet& points, size_t j, size_t threads);
  /// Over those from j to `end`.
  Layer from(const PointSet& points, size_t j, size_t end, size_t threads);
  /// Of the two layers together, for the profiles that reach coordinate j.
  ShiftVariances variances(const Layer& a, const Layer& b, size_t j, size_t threads) const;

 private:
  Layer times_coordinate(const Layer& layer, const Coordinate& coordinate, size_t j, size_t threads);
  std::shared_ptr<LargeArray<double>> spare_array(size_t p);

  const ShiftSettings& settings_;
  std::vector<Segment> segments_;
  std::vector<SmoothnessTables> kernels_;
  std::vector<size_t> kernel_of_;  // by profile, as are the next two
  std::vector<bool> precise_;
  /// An array that no layer holds is used again, since fresh pages cost as much as filling them.
  std::vector<std::vector<std::shared_ptr<LargeArray<double>>>> arrays_;
  std::vector<CoordinatePtr> earlier_;
  Layer before_;
  std::vector<CoordinatePtr> later_;
  /// By their first coordinate: those that come next, and a few from which the others are made again.
  std::map<size_t, Layer> from_;
};

}  // namespace cbs
