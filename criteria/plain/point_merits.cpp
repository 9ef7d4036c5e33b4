#include "criteria/plain/point_merits.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "criteria/plain/word_array.hpp"
#include "criteria/profiles/kernel_polynomial.hpp"
#include "sequences/families/lattice.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

/// What all runs of the points of one size share.
struct PointKernel {
  PointKernel(const PAlphaSettings& own, u64 points, size_t precision) : settings(own), size(points), words(precision) {
    if (own.digital) by_width = scaled_words(own.digital->by_width(64), own.digital->component_weight);
    for (const SingleWeight& single : own.singles)
      in_singles.insert(single.projection.begin(), single.projection.end());
  }

  const PAlphaSettings& settings;
  u64 size;
  size_t words;
  std::vector<Multiword> by_width;
  std::set<size_t> in_singles;
};

/// The sums over the projections of the settled coordinates, at a run of points.
class PointRun {
 public:
  PointRun(const PointKernel& kernel, u64 first, size_t count)
      : kernel_(kernel), settings_(kernel.settings), first_(first), count_(count) {
    clear();
  }

  WordArray factor_of(const Coordinate& coordinate) const {
    return settings_.digital ? digital_factor(coordinate, settings_.digital->coordinate_weight)
                             : lattice_factor(coordinate);
  }

  /// What the next coordinate adds over the run, if it has this factor.
  Wide addition(const WordArray& factor) {
    if (!coefficient_) coefficient_ = find_coefficient();
    return coefficient_->dot(factor, 0, count_);
  }

  void take_in(const WordArray& factor) {
    const size_t j = settled_++;
    coefficient_.reset();
    if (settings_.window != kAll || kernel_.in_singles.contains(j)) factors_.emplace(j, factor);
    if (j < settings_.window) return multiply_by(j, factor);
    factors_.erase(j - settings_.window);
    clear();
    for (const auto& [i, earlier] : factors_) multiply_by(i, earlier);
  }

 private:
  /// By order from 0, each times a power of 2 near its Gamma. Product weights have all orders in one, with the empty
  /// one apart.
  using Sums = std::vector<WordArray>;

  WordArray filled(double value) const { return {count_, value, kernel_.words}; }
  void clear() { sums_.assign(settings_.kinds().size(), {filled(1)}); }

  static Wide scale_of(const ProjectionWeights& weights, size_t order) {
    while (order > 0 && weights.orders[order - 1] == 0) --order;
    return order == 0 ? 1 : std::ldexp(1.0L, std::ilogb(weights.orders[order - 1]));
  }

  WordArray digital_factor(const Coordinate& coordinate, double weight) const {
    WordArray product = filled(0);
    WordArray term = filled(0);
    std::vector<u64> points(count_);
    for (const GeneratingMatrix& component : components_of(coordinate)) {
      DigitalCoordinate(component).numerators(first_, points);
      for (size_t i = 0; i < count_; ++i)
        term.set(i, kernel_.by_width[points[i] == 0 ? 0 : std::bit_width(points[i]) + 64 - component.rows]);
      if (settings_.interlacing() == 1) return term;
      product.add_products(product, term);
      product.add(1, term);
    }
    product.add(Wide(weight) - 1, product);
    return product;
  }

  WordArray lattice_factor(const Coordinate& coordinate) const {
    const u64 n = kernel_.size;
    std::vector<u64> residues(count_);
    LatticeCoordinate({n, LatticeOrder::natural}, lattice_generator(coordinate, n)).numerators(first_, residues);
    WordArray y = filled(0);
    for (size_t i = 0; i < count_; ++i) {
      const auto [near, far] = std::minmax({residues[i], n - residues[i]});
      y.set(i, times({static_cast<double>(near)}, {settings_.tent ? 1 : static_cast<double>(far)}));
    }
    WordArray value = filled(0);
    for (const Wide& coefficient : kernel_polynomial(settings_, n)) {
      WordArray next = filled(0);
      next.add(coefficient, filled(1));
      next.add_products(value, y);
      value = std::move(next);
    }
    return value;
  }

  WordArray find_coefficient() const {
    WordArray coefficient = filled(0);
    for (size_t k = 0; const ProjectionWeights* kind : settings_.kinds()) {
      const Sums& sums = sums_[k++];
      for (size_t l = 0; l < sums.size(); ++l) {
        Wide weight = kind->orders.empty() ? kind->product[settled_] : 0;
        for (size_t times = 1; times <= kind->smoothness && l + times <= kind->orders.size(); ++times)
          weight += kind->coefficient(settled_, times) * kind->orders[l + times - 1] / scale_of(*kind, l);
        coefficient.add(weight, sums[l]);
      }
    }
    for (const auto& [projection, weight] : settings_.singles_ending_in(settled_)) {
      WordArray product = filled(1);
      for (const size_t i : std::span(projection).first(projection.size() - 1)) {
        const WordArray before = std::exchange(product, filled(0));
        product.add_products(before, factors_.at(i));
      }
      coefficient.add(weight, product);
    }
    return coefficient;
  }

  void multiply_by(size_t j, const WordArray& factor) {
    for (size_t k = 0; const ProjectionWeights* kind : settings_.kinds()) {
      Sums& sums = sums_[k++];
      sums.resize(kind->orders.empty() ? 2 : std::min(sums.size() + kind->smoothness, kind->orders.size()), filled(0));
      for (size_t l = sums.size(); l-- > 1;) {
        WordArray growth = filled(0);
        if (kind->orders.empty()) growth.add(kind->product[j], sums[1]);
        for (size_t times = 1; times <= std::min(kind->smoothness, l); ++times)
          growth.add(kind->coefficient(j, times) *
                         (kind->orders.empty() ? 1 : scale_of(*kind, l) / scale_of(*kind, l - times)),
                     sums[l - times]);
        sums[l].add_products(growth, factor);
        if (settings_.fade != 1) sums[l].add(Wide(settings_.fade) - 1, sums[l]);
      }
    }
  }

  const PointKernel& kernel_;
  const PAlphaSettings& settings_;
  u64 first_;
  size_t count_;
  size_t settled_ = 0;
  std::vector<Sums> sums_;  // by kind of weights
  std::map<size_t, WordArray> factors_;
  std::optional<WordArray> coefficient_;
};

Rational mean_of(const Wide& sum, u64 size) { return std::max(to_rational(sum / size), Rational(0)); }

class HeldMerits {
 public:
  explicit HeldMerits(const PAlphaSettings& settings) {
    size_t arrays = 6 + std::min({settings.product.size(),
                                  settings.window == kAll ? 2 * settings.singles.size() : settings.window});
    for (const ProjectionWeights* kind : settings.kinds()) arrays += kind->orders.size() + 2;
    require_memory(static_cast<double>(2 * settings.modulus() * sizeof(Multiword)) * static_cast<double>(arrays));
    for (const u64 size : settings.sizes) kernels_.emplace_back(settings, size, kWideWords);
  }

  std::pair<std::vector<Rational>, std::vector<Rational>> merits(const PointSet& points, size_t j) {
    if (runs_.empty() ||
        std::ranges::mismatch(settled_, std::span(points.coordinates).first(j)).in1 != settled_.end()) {
      settled_.clear();
      runs_.clear();
      for (const PointKernel& kernel : kernels_) runs_.emplace_back(kernel, 0, kernel.size);
      sums_.assign(runs_.size(), 0);
    }
    for (; settled_.size() < j; settled_.push_back(points.coordinates[settled_.size()])) {
      for (size_t s = 0; s < runs_.size(); ++s) {
        const WordArray factor = runs_[s].factor_of(*points.coordinates[settled_.size()]);
        sums_[s] += runs_[s].addition(factor);
        runs_[s].take_in(factor);
      }
    }
    std::pair<std::vector<Rational>, std::vector<Rational>> found;
    for (size_t s = 0; s < runs_.size(); ++s) {
      found.first.push_back(mean_of(sums_[s], kernels_[s].size));
      found.second.push_back(
          mean_of(sums_[s] + runs_[s].addition(runs_[s].factor_of(*points.coordinates[j])), kernels_[s].size));
    }
    return found;
  }

 private:
  std::vector<PointKernel> kernels_;  // by size, as are the next two
  std::vector<PointRun> runs_;
  std::vector<Wide> sums_;
  std::vector<CoordinatePtr> settled_;
};

}  // namespace

PlainMerits held_point_merits(const PAlphaSettings& settings) {
  return [held = std::make_shared<HeldMerits>(settings)](const PointSet& points, size_t j) {
    return held->merits(points, j);
  };
}

std::vector<std::vector<Rational>> streamed_point_merits(const PAlphaSettings& settings, const PointSet& points,
                                                         size_t threads, Meter& meter) {
  constexpr u64 kRun = 2048;
  const size_t dimensions = settings.product.size();
  std::vector<std::vector<Rational>> merits(dimensions);
  for (const u64 size : settings.sizes) {
    const PointKernel kernel(settings, size, starts_wide(settings) ? kWideWords : kNarrowWords);
    std::vector<Wide> sums(dimensions);
    std::vector<std::vector<Wide>> added(16 * threads, sums);
    for (u64 first = 0; first < size; first += added.size() * kRun) {
      const size_t runs = std::min<u64>(added.size(), ceil_div(size - first, kRun));
      parallel_for(runs, threads, [&](size_t i, size_t) {
        const u64 count = std::min(kRun, size - first - i * kRun);
        PointRun run(kernel, first + i * kRun, count);
        for (size_t j = 0; j < dimensions; ++j) {
          const WordArray factor = run.factor_of(*points.coordinates[j]);
          added[i][j] = run.addition(factor);
          run.take_in(factor);
        }
        meter.add(static_cast<double>(count * dimensions) / 2);
      });
      for (size_t i = 0; i < runs; ++i) std::ranges::transform(sums, added[i], sums.begin(), std::plus());
    }
    Wide sum = 0;
    for (size_t j = 0; j < dimensions; ++j) merits[j].push_back(mean_of(sum += sums[j], size));
  }
  return merits;
}

}  // namespace cbs
