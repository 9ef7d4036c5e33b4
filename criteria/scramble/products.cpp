#include "criteria/scramble/products.hpp"

#include <cmath>

#include "criteria/profiles/variance_value.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

constexpr size_t kMostPreciseDimensions = 8;

bool needs_precision(const ShiftProfile& profile) { return profile.weights.product.size() <= kMostPreciseDimensions; }

/// The square root keeps the fewest layers.
size_t stride_for(size_t coordinates) { return size_t{1} << (std::bit_width(coordinates) / 2); }

}  // namespace

std::vector<Segment> segments_of(size_t columns) {
  std::vector<Segment> segments{{0, 1, 0}};
  for (size_t first = 1; first >> columns == 0; first += segments.back().count)
    segments.push_back({first, std::min(first, kSegmentPoints), static_cast<size_t>(std::bit_width(first))});
  return segments;
}

void for_each_segment(std::span<const Segment> segments, size_t threads,
                      const std::function<void(const Segment&, size_t)>& visit) {
  parallel_runs(segments.size(), 4, segments.size() < 16 ? 1 : threads, [&](size_t begin, size_t end, size_t) {
    for (size_t s = begin; s < end; ++s) visit(segments[s], s);
  });
}

Products::Products(const ShiftSettings& settings, bool exact)
    : settings_(settings),
      segments_(segments_of(settings.columns())),
      arrays_(settings.profiles.size()),
      before_(settings.profiles.size()) {
  for (const ShiftProfile& profile : settings.profiles) {
    kernel_of_.push_back(static_cast<size_t>(
        std::ranges::find(kernels_, profile.smoothness, &SmoothnessTables::smoothness) - kernels_.begin()));
    if (kernel_of_.back() == kernels_.size()) kernels_.emplace_back(profile.smoothness);
    precise_.push_back(exact || needs_precision(profile));
  }
}

double Products::bytes(const ShiftSettings& settings, size_t revisited) {
  double doubles = 0;
  for (const ShiftProfile& profile : settings.profiles) {
    const size_t reach = std::min(revisited, profile.weights.product.size());
    const size_t layers = 4 + std::min(reach, stride_for(revisited) + reach / stride_for(revisited));
    // Then the exact values, and the weights of its kernel.
    doubles += std::ldexp(static_cast<double>(layers * (needs_precision(profile) ? 2 : 1) + 4 + 6),
                          static_cast<int>(profile.columns));
  }
  return 8 * doubles;
}

Planes Products::planes(const Layer& layer, size_t p) const {
  if (!layer[p]) return {};
  return {layer[p]->data(), precise_[p] ? layer[p]->data() + (size_t{1} << settings_.profiles[p].columns) : nullptr};
}

std::shared_ptr<LargeArray<double>> Products::spare_array(size_t p) {
  const auto spare = std::ranges::find_if(arrays_[p], [](const auto& array) { return array.use_count() == 1; });
  if (spare != arrays_[p].end()) return *spare;
  return arrays_[p].emplace_back(
      std::make_shared<LargeArray<double>>(size_t{precise_[p] ? 2U : 1U} << settings_.profiles[p].columns));
}

Products::Layer Products::times_coordinate(const Layer& layer, const Coordinate& coordinate, size_t j, size_t threads) {
  GeneratingMatrix matrix = binary_matrix(coordinate, settings_.columns());
  matrix.shift = 0;
  const DigitalCoordinate unshifted(matrix);
  Layer out = layer;
  size_t columns = 0;
  for (size_t p = 0; p < layer.size(); ++p) {
    if (!is_active(p, j)) continue;
    out[p] = spare_array(p);
    columns = std::max(columns, settings_.profiles[p].columns);
  }
  const auto used = std::span(segments_.begin(), std::ranges::upper_bound(segments_, columns, {}, &Segment::m));
  for_each_segment(used, threads, [&](const Segment& segment, size_t) {
    std::array<u64, kSegmentPoints> words;          // NOLINT(*-member-init): both are written before they are read
    std::array<double, 2 * kSegmentPoints> values;  // NOLINT(*-member-init)
    const std::span own = std::span(words).first(segment.count);
    unshifted.cells(segment.first, kTwoTo64, own);
    for (size_t k = 0; k < kernels_.size(); ++k) {
      const auto takes = [&](size_t p) {
        return kernel_of_[p] == k && is_active(p, j) && segment.m <= settings_.profiles[p].columns;
      };
      Planes phi;
      for (size_t p = 0; p < layer.size(); ++p) {
        if (takes(p)) phi = {values.data(), precise_[p] ? values.data() + kSegmentPoints : phi.low};
      }
      if (phi.high == nullptr) continue;
      kernel_values(kernels_[k], own, phi);
      for (size_t p = 0; p < layer.size(); ++p) {
        if (takes(p))
          multiply_in(planes(layer, p).from(segment.first), settings_.profiles[p].gamma(j), phi,
                      planes(out, p).from(segment.first), segment.count);
      }
    }
  });
  return out;
}

Products::Layer Products::before(const PointSet& points, size_t j, size_t threads) {
  if (std::ranges::mismatch(earlier_, std::span(points.coordinates).first(j)).in1 != earlier_.end()) {
    earlier_.clear();
    before_.assign(before_.size(), nullptr);
  }
  for (size_t i = earlier_.size(); i < j; ++i) {
    before_ = times_coordinate(before_, *points.coordinates[i], i, threads);
    earlier_.push_back(points.coordinates[i]);
  }
  return before_;
}

Products::Layer Products::from(const PointSet& points, size_t j, size_t end, size_t threads) {
  if (later_.size() != end) from_.clear();
  later_.resize(end);
  for (size_t i = 0; i < end; ++i) {
    if (later_[i] == points.coordinates[i]) continue;
    later_[i] = points.coordinates[i];
    from_.erase(from_.begin(), from_.upper_bound(i));
  }
  from_.try_emplace(end, before_.size());
  const size_t stride = stride_for(end);
  const auto is_kept = [&](size_t i) { return i == end || i % stride == 0 || (i + 1 >= j && i <= j + stride); };
  std::erase_if(from_, [&](const auto& entry) { return !is_kept(entry.first); });
  auto [i, layer] = *from_.lower_bound(j);
  for (size_t next = i; next-- > j;) {
    layer = times_coordinate(layer, *points.coordinates[next], next, threads);
    if (is_kept(next)) from_[next] = layer;
  }
  return layer;
}

ShiftVariances Products::variances(const Layer& a, const Layer& b, size_t j, size_t threads) const {
  const size_t profiles = settings_.profiles.size();
  const auto takes = [&](size_t p, const Segment& segment) {
    return j < settings_.profiles[p].dimensions && segment.m <= settings_.profiles[p].columns;
  };
  std::vector<DoubleDouble> sums(segments_.size() * profiles);
  for_each_segment(segments_, threads, [&](const Segment& segment, size_t s) {
    for (size_t p = 0; p < profiles; ++p) {
      if (takes(p, segment))
        sums[s * profiles + p] = sum_of_products(planes(a, p).from(segment.first), planes(b, p).from(segment.first),
                                                 precise_[p], segment.count);
    }
  });
  ShiftVariances variances(profiles, std::vector<double>(settings_.columns() + 1));
  for (size_t p = 0; p < profiles; ++p) {
    DoubleDouble sum;
    for (size_t s = 0; s < segments_.size() && takes(p, segments_[s]); ++s) {
      sum = plus(sum, sums[s * profiles + p]);
      variances[p][segments_[s].m] = std::ldexp(sum.high, -static_cast<int>(segments_[s].m));
    }
  }
  return variances;
}

}  // namespace cbs
