#include "criteria/variance/spectrum.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace cbs {
namespace {

/// A row that is independent of the earlier ones. Averaging along it halves the array, which loses the row's top bit.
struct Halving {
  u32 row;
  /// The variance at its level, and at the levels of any dependent rows just before it.
  double share;
  double share_before;
};

struct Halvings {
  std::vector<Halving> steps;
  /// The variance at all later levels.
  double remaining = 0;
};

Halvings halvings_of(BinaryRows rows, Levels levels) {
  Halvings found;
  if (rows.empty()) rows.push_back(0);
  double deeper = 1;
  for (size_t l = 0; l < rows.size(); ++l, deeper *= levels.decay) {
    const u32 row = rows[l];
    const double share = l == 0 ? levels.at_level_0() : (1 - levels.decay) * deeper;
    if (row == 0) {
      found.remaining += share;
      continue;
    }
    found.steps.push_back({row, share, std::exchange(found.remaining, 0)});
    const u32 pivot = std::bit_floor(row);
    for (u32& later : std::span(rows).subspan(l + 1)) {
      if ((later & pivot) != 0) later ^= row;
      later = (later >> 1 & ~(pivot - 1)) | (later & (pivot - 1));
    }
  }
  found.remaining += deeper;
  return found;
}

/// Calls visit(a, a + row, their place in the halved array) for each pair of an array of `size`.
template <class Visit>
void for_each_pair(size_t size, size_t row, Visit visit) {
  const size_t pivot = std::bit_floor(row);
  for (size_t block = 0; block < size; block += 2 * pivot) {
    for (size_t a = 0; a < pivot; ++a) visit(block + a, block + (a ^ row), block / 2 + a);
  }
}

struct Overwrite {
  double* out;
  void operator()(size_t a, double value) const { out[a] = value; }
};

/// Calls deliver(a, coefficient a of the product of `in` and the factor), after reading in[a] for the last time.
/// Level l needs the mean of `in` along rows 0 to l - 1, so means go up a tree and sums come down it.
template <class Deliver>
void multiply(const double* in, size_t size, std::span<const Halving> steps, double remaining, double* spare,
              Deliver deliver) {
  if (steps.empty()) {
    for (size_t a = 0; a < size; ++a) deliver(a, remaining * in[a]);
    return;
  }
  const Halving step = steps.front();
  for_each_pair(size, step.row, [=](size_t a, size_t b, size_t half) { spare[half] = (in[a] + in[b]) / 2; });
  multiply(spare, size / 2, steps.subspan(1), remaining, spare + size / 2, Overwrite{spare});
  for_each_pair(size, step.row, [=](size_t a, size_t b, size_t half) {
    const double first = in[a];
    const double second = in[b];
    deliver(a, step.share_before * first + step.share * second + spare[half]);
    deliver(b, step.share_before * second + step.share * first + spare[half]);
  });
}

/// Pairwise, so that the rounding error does not grow with the length, and in strands, so that it vectorizes.
double dot(const double* a, const double* b, size_t size) {
  constexpr size_t kStrands = 8;
  if (size > 64 * kStrands) return dot(a, b, size / 2) + dot(a + size / 2, b + size / 2, size / 2);
  std::array<double, kStrands> sums{};
  for (size_t i = 0; i + kStrands <= size; i += kStrands) {
    for (size_t s = 0; s < kStrands; ++s) sums[s] += a[i + s] * b[i + s];
  }
  for (size_t i = 0; i < size % kStrands; ++i) sums[i] = a[i] * b[i];
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

}  // namespace

BinaryRows binary_rows(const GeneratingMatrix& matrix, size_t columns) {
  BinaryRows rows(matrix.rows);
  for (size_t c = 0; c < columns; ++c) {
    for (size_t l = 0; l < rows.size(); ++l)
      rows[l] = rows[l] << 1 | static_cast<u32>(matrix.columns[c] >> (matrix.rows - 1 - l) & 1);
  }
  while (!rows.empty() && rows.back() == 0) rows.pop_back();
  return rows;
}

void Spectrum::clear() { std::ranges::fill(values_, 0); }

void Spectrum::set_to_factor(const BinaryRows& rows, Levels levels) {
  // The product with 1, whose means are all at 0: only the way down is left. Each level lies where at() has it.
  const Halvings tree = halvings_of(rows, levels);
  size_t size = size_t{1} << (columns_ - tree.steps.size());
  double mean = static_cast<double>(size) / static_cast<double>(size_t{1} << columns_);
  std::fill_n(values_.data() + size, size, 0);
  values_[size] = tree.remaining * mean;
  for (size_t l = tree.steps.size(); l-- > 0;) {
    const double* deeper = values_.data() + size;
    size *= 2;
    mean *= 2;
    double* out = values_.data() + size;
    for_each_pair(size, tree.steps[l].row, [=](size_t a, size_t b, size_t half) { out[a] = out[b] = deeper[half]; });
    out[0] += tree.steps[l].share_before * mean;
    out[tree.steps[l].row] += tree.steps[l].share * mean;
  }
  fold();
}

void Spectrum::add(double scale, const Spectrum& other, double keep) {
  for (size_t a = 0; a < values_.size(); ++a) values_[a] = keep * (values_[a] + scale * other.values_[a]);
}

void Spectrum::add_product(double scale, const Spectrum& other, const BinaryRows& rows, Levels levels, double keep) {
  const Halvings tree = halvings_of(rows, levels);
  const std::span<const double> in = other.at(columns_);
  // The coarser sizes are made anew by the fold, so their place is spare until then.
  multiply(in.data(), in.size(), tree.steps, tree.remaining, values_.data(),
           [=, out = finest()](size_t a, double value) { out[a] = keep * (out[a] + scale * value); });
  fold();
}

double Spectrum::mean_product(const Spectrum& other, size_t m) const {
  return dot(at(m).data(), other.at(m).data(), size_t{1} << m);
}

void Spectrum::fold() {
  for (size_t size = (size_t{1} << columns_) / 2; size > 0; size /= 2) {
    double* out = values_.data() + size;
    const double* in = out + size;
    for (size_t a = 0; a < size; ++a) out[a] = in[2 * a] + in[2 * a + 1];
  }
  values_[0] = 0;
}

}  // namespace cbs
