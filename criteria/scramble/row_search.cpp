#include "criteria/scramble/row_search.hpp"

#include <cmath>

#include "sequences/row_space.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

/// So many values are transformed in the first cache.
constexpr size_t kCachedRun = 4096;

void transform(std::span<double> values, size_t threads) {
  const size_t run = std::min(values.size(), kCachedRun);
  parallel_for(values.size() / run, threads, [&](size_t i, size_t) { transform_run(values.data() + i * run, run); });
  for (size_t stride = run; stride < values.size(); stride *= 4) {
    const size_t span = std::min(4 * stride, values.size());
    parallel_for(values.size() / span * (stride / run), threads, [&](size_t i, size_t) {
      transform_across(values.data() + i / (stride / run) * span + i % (stride / run) * run, stride, span == 4 * stride,
                       run);
    });
  }
}

/// The images of first, first + 1, ... under the linear map that takes bit b to images[b].
void fill_images(std::span<const u64> images, size_t first, std::span<u64> out) {
  const auto at = [&](u64 bits) {
    u64 image = 0;
    for (; bits != 0; bits &= bits - 1) image ^= images[static_cast<size_t>(std::countr_zero(bits))];
    return image;
  };
  fill_by_doubling(first, out, at, [&](size_t b) { return [own = images[b]](u64 x) { return x ^ own; }; });
}

/// The least changes to a row that give its least cost.
u64 best_changes(std::span<const double> costs, u64 row) {
  u64 best = 0;
  double least = costs[row];
  for (u64 changes = 1; changes < costs.size(); ++changes) {
    if (costs[row ^ changes] < least) [[unlikely]]
      std::tie(least, best) = std::pair(costs[row ^ changes], changes);
  }
  return best;
}

}  // namespace

void RowSearch::find_basis(const GeneratingMatrix& net) {
  // The low half of a row says which of the basis it is the sum of.
  BinaryRowSpace space;
  basis_rows_.clear();
  const auto express = [&](u64 row, size_t l) {
    const u64 rest = space.reduced(row << 32);
    if (rest >> 32 == 0) return rest;
    basis_rows_.push_back(l);
    space.add(rest | u64{1} << space.rank());
    return u64{1} << (space.rank() - 1);
  };
  for (size_t l = 0; l < kScrambleRows; ++l) net_rows_[l] = express(binary_row(net, l, columns_), l);
  // A singular matrix leaves digits of the index over, which no row of the net reads.
  indices_.assign(columns_, 0);
  for (size_t c = 0; c < columns_; ++c) express(u64{1} << c, kScrambleRows);
  for (size_t c = 0; c < columns_; ++c) {
    const u64 sum = express(u64{1} << c, kScrambleRows);
    for (size_t b = 0; b < columns_; ++b) indices_[b] |= (sum >> b & 1) << c;
  }
}

void RowSearch::prepare(const GeneratingMatrix& net, size_t j, const Products::Layer& before,
                        const Products::Layer& after, const ShiftVariances& factors, size_t threads) {
  const std::vector<ShiftProfile>& profiles = products_.settings().profiles;
  j_ = j;
  columns_ = 0;
  // A point is in every size from its own on.
  ShiftVariances weights = factors;
  std::vector<bool> precise(kernels_.size());
  for (KernelWeights& own : kernels_) own.is_used = false;
  for (size_t p = 0; p < profiles.size(); ++p) {
    if (!products_.is_active(p, j)) continue;
    columns_ = std::max(columns_, profiles[p].columns);
    kernels_[products_.kernel_of(p)].is_used = true;
    if (products_.is_precise(p)) precise[products_.kernel_of(p)] = true;
    double sum = 0;
    for (size_t m = profiles[p].columns + 1; m-- > 0;)
      weights[p][m] = sum += std::ldexp(profiles[p].gamma(j) * factors[p][m], -static_cast<int>(m));
  }
  find_basis(net);
  const size_t n = size_t{1} << columns_;
  const auto segments = std::span(products_.segments().begin(),
                                  std::ranges::upper_bound(products_.segments(), columns_, {}, &Segment::m));
  for (size_t k = 0; k < kernels_.size(); ++k) {
    if (!kernels_[k].is_used) continue;
    double* values = scratch(kernels_[k].by_index, precise[k] ? 2 * n : n);
    for_each_segment(segments, threads, [&](const Segment& segment, size_t) {
      const Planes out = Planes{values, precise[k] ? values + n : nullptr}.from(segment.first);
      std::fill_n(out.high, segment.count, 0);
      if (precise[k]) std::fill_n(out.low, segment.count, 0);
      for (size_t p = 0; p < profiles.size(); ++p) {
        if (products_.kernel_of(p) != k || !products_.is_active(p, j) || segment.m > profiles[p].columns) continue;
        add_products(weights[p][segment.m], products_.planes(before, p).from(segment.first),
                     products_.planes(after, p).from(segment.first), products_.is_precise(p), out, segment.count);
      }
    });
    fold_weights(kernels_[k], precise[k], threads);
  }
}

void RowSearch::fold_weights(KernelWeights& own, bool precise, size_t threads) const {
  const size_t n = size_t{1} << columns_;
  double* folded = scratch(own.folded, precise ? 2 * n : n);
  double* sums = scratch(own.sums, 2 * n);
  double* differences = scratch(own.differences, n);
  parallel_runs(n, kSegmentPoints, n < 4 * kCachedRun ? 1 : threads, [&](size_t begin, size_t end, size_t) {
    std::array<u64, kSegmentPoints> indices;  // NOLINT(*-member-init): written before it is read
    fill_images(indices_, begin, std::span(indices).first(end - begin));
    for (size_t y = begin; y < end; ++y) sums[n + y] = folded[y] = own.by_index[indices[y - begin]];
    for (size_t y = begin; y < end && precise; ++y) folded[n + y] = own.by_index[n + indices[y - begin]];
  });
  const Planes all{folded, precise ? folded + n : nullptr};
  for (size_t half = n / 2; half > 0; half /= 2) {
    parallel_runs(half, 4 * kCachedRun, threads, [&](size_t begin, size_t end, size_t) {
      fold_halves(all.from(begin), all.from(half + begin), differences + half + begin, end - begin);
      std::copy(folded + begin, folded + end, sums + half + begin);
    });
  }
}

/// Returns the mean of the costs, and finds them unless that is negligible.
double RowSearch::transform_slopes(size_t a, size_t digits, bool is_new, std::span<const u64> words, double negligible,
                                   std::span<double> costs, size_t threads) const {
  const auto fill = [&](size_t begin, size_t end, size_t) {
    std::array<u64, kSegmentPoints> own;  // NOLINT(*-member-init): written before it is read
    const std::span used = std::span(own).first(end - begin);
    fill_images(words, begin, used);
    std::fill(costs.data() + begin, costs.data() + end, 0);
    for (size_t k = 0; k < kernels_.size(); ++k) {
      if (!kernels_[k].is_used) continue;
      const double* weights = (is_new ? kernels_[k].differences : kernels_[k].sums).data() + (size_t{1} << digits);
      add_slopes(products_.kernels()[k], a, used, weights + begin, costs.data() + begin);
    }
  };
  fill(0, 1, 0);
  const double mean = costs.front();
  if (digits == columns_ && mean < negligible) return mean;
  if (costs.size() < 2 * kCachedRun) threads = 1;
  parallel_runs(costs.size(), kSegmentPoints, threads, fill);
  transform(costs, threads);
  return mean;
}

RowSearch::Found RowSearch::best_rows(size_t start, double negligible, size_t threads) const {
  thread_local Aligned<double> buffer;
  double* room = scratch(buffer, size_t{1} << columns_);
  Found found{Coefficients(kScrambleRows + 1), 0};
  std::vector<u64> words(columns_);  // the digits so far of the point whose y has only this bit
  u64 dictated = start == 0 ? 0 : start - 1;
  for (size_t l = 0, digits = 0; l < kScrambleRows; ++l) {
    const bool is_new = digits < columns_ && basis_rows_[digits] == l;
    const std::span costs(room, size_t{1} << digits);
    const double mean = transform_slopes(l + 1, digits, is_new, words, negligible, costs, threads);
    if (digits == columns_ && mean < negligible) {
      found.cost += mean;
      break;
    }
    u64 row = 0;
    for (u64 entries = scattered_row(j_, l); entries != 0; entries &= entries - 1)
      row ^= net_rows_[static_cast<size_t>(std::countr_zero(entries))];
    const u64 earlier = costs.size() - 1;
    const bool is_dictated = start > 0 && (l < 3 || dictated > 0);
    const u64 changes = is_dictated ? dictated & earlier : best_changes(costs, row & earlier);
    dictated >>= digits;
    row ^= changes;
    found.cost += costs[row & earlier];
    for (size_t b = 0; b < digits; ++b) found.coefficients[l + 1] |= (changes >> b & 1) << basis_rows_[b];
    for (size_t b = 0; b < columns_; ++b) words[b] |= (row >> b & 1) << (63 - l);
    found.coefficients.front() = l + 1;
    digits += is_new ? 1 : 0;
  }
  return found;
}

}  // namespace cbs
