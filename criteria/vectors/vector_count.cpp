#include "criteria/vectors/vector_count.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "support/numbers/floor_sums.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

/// The places of one coordinate, as multiples of their spacing, from which a step of d stays in the cell.
struct StayingRun {
  StayingRun(u64 n, u64 spacing, double d)
      : first(ceil_div(static_cast<u64>(std::max(-d, 0.0)), spacing)),
        count(ceil_div(n - static_cast<u64>(std::max(d, 0.0)), spacing) - first) {}
  u64 first;
  u64 count;
};

/// How the place in coordinate j moves from one place of the lead to the next. The lead has no more bits than j.
u64 step_between(const LatticeProjection& lattice, const Shape& k, size_t lead, size_t j) {
  const u64 n = lattice.n;
  const u64 ratio = lattice.generators[j] * (lead == 0 ? 1 : inverse_mod(lattice.generators[lead], n)) % n;
  return (ratio * std::gcd(n, u64{1} << k[lead]) % n << (k[j] - k[lead])) % n;
}

/// Counts the points that stay in their cell when a vector is added. A point's places in its cells, x_j 2^k_j mod n,
/// are all multiples of the one in the coordinate with the fewest bits.
class StayingPoints {
 public:
  StayingPoints(const LatticeProjection& lattice, const Shape& k) : n_(static_cast<std::int32_t>(lattice.n)) {
    for (size_t j = 1; j < lattice.order; ++j) lead_ = k[j] < k[lead_] ? j : lead_;
    const u64 n = lattice.n;
    spacing_ = std::gcd(n, u64{1} << k[lead_]);

    for (size_t i = 0; i < 2; ++i) {
      const size_t j = others_[i] = (lead_ + 1 + i) % 3;
      if (j < lattice.order) steps_[i] = step_between(lattice, k, lead_, j);
      for (size_t lane = 1; lane <= kLanes; ++lane)
        offsets_[i][lane] = reduced(offsets_[i][lane - 1] + static_cast<std::int32_t>(steps_[i]));
    }
    period_ = n / std::gcd(n, std::gcd(steps_[0], steps_[1]));
  }

  u64 operator()(const LatticeVector& d) const {
    const auto [first, count] = StayingRun(static_cast<u64>(n_), spacing_, d[lead_]);
    const u64 rest = in_run(d, first, count % period_);
    const u64 each = count < period_ ? 0 : rest + in_run(d, first + count % period_, period_ - count % period_);
    return spacing_ * (count / period_ * each + rest);
  }

 private:
  static constexpr size_t kLanes = 128;

  /// Of a sum of two residues.
  std::int32_t reduced(std::int32_t sum) const { return sum - n_ + ((sum - n_) >> 31 & n_); }

  u64 in_run(const LatticeVector& d, u64 first, u64 count) const {
    std::array<std::int32_t, 2> place{};
    std::array<std::int32_t, 2> room{};
    for (size_t i = 0; i < 2; ++i) {
      const auto own = static_cast<std::int32_t>(d[others_[i]]);
      place[i] = static_cast<std::int32_t>((first * steps_[i] + static_cast<u64>(n_ + std::min(own, 0))) %
                                           static_cast<u64>(n_));
      room[i] = n_ - std::abs(own);
    }
    std::int32_t staying = 0;
    for (u64 done = 0; done < count; done += kLanes) {
      for (size_t lane = 0, lanes = std::min<u64>(kLanes, count - done); lane < lanes; ++lane) {
        staying +=
            int{reduced(place[0] + offsets_[0][lane]) < room[0]} & int{reduced(place[1] + offsets_[1][lane]) < room[1]};
      }
      for (size_t i = 0; i < 2; ++i) place[i] = reduced(place[i] + offsets_[i][kLanes]);
    }
    return static_cast<u64>(staying);
  }

  std::int32_t n_;
  size_t lead_ = 0;
  std::array<size_t, 2> others_{};
  /// The lead's places are so far apart, and each is that of so many points.
  u64 spacing_;
  std::array<u64, 2> steps_{};
  std::array<std::array<std::int32_t, kLanes + 1>, 2> offsets_{};
  u64 period_;
};

/// For each vector, the points that stay in their cells in two coordinates.
std::vector<double> staying_in_two(const LatticeProjection& lattice, const Shape& k, size_t lead, size_t j,
                                   std::span<const LatticeVector> vectors) {
  if (k[j] < k[lead]) std::swap(lead, j);
  const u64 n = lattice.n;
  const u64 spacing = std::gcd(n, u64{1} << k[lead]);
  const u64 step = step_between(lattice, k, lead, j);
  // A place x leaves the cell exactly if floor((x + |d|) / n) exceeds floor(x / n), once a step down is moved to 0.
  const size_t lanes = 2 * vectors.size();
  std::vector<double> work(3 * lanes);
  std::vector<double> staying(vectors.size());
  for (size_t v = 0; v < vectors.size(); ++v) {
    const StayingRun run(n, spacing, vectors[v][lead]);
    const auto start =
        static_cast<double>((run.first * step + n - static_cast<u64>(std::max(-vectors[v][j], 0.0))) % n);
    work[2 * v] = work[2 * v + 1] = staying[v] = static_cast<double>(run.count);
    work[lanes + 2 * v] = start;
    work[lanes + 2 * v + 1] = start + std::fabs(vectors[v][j]);
  }
  double* sums = work.data() + 2 * lanes;
  floor_sums(step, n, std::span(work).first(lanes), work.data() + lanes, sums);
  for (size_t v = 0; v < vectors.size(); ++v)
    staying[v] = static_cast<double>(spacing) * (staying[v] + sums[2 * v] - sums[2 * v + 1]);
  return staying;
}

/// The vectors that fit in a cell, each or its negative once. False, with none visited, if there may be very many.
template <class Visit>
bool for_each_short_vector(const LatticeProjection& lattice, const Shape& k, Visit visit) {
  const auto n = static_cast<double>(lattice.n);
  const std::array<LatticeVector, 3> basis = ScaledBasis(lattice, k).vectors();
  // By Cramer's rule, a vector's coefficients are its products with the cross products, over the determinant.
  std::array<int, 3> most{};
  double box = 1;
  for (size_t i = 0; i < lattice.order; ++i) {
    const LatticeVector& u = basis[(i + 1) % 3];
    const LatticeVector& v = basis[(i + 2) % 3];
    double cross = 0;
    for (size_t j = 0; j < 3; ++j) cross += std::fabs(u[j] * v[(j + 1) % 3] - u[(j + 1) % 3] * v[j]);
    const double reach = 1.000001 * cross / n / static_cast<double>(u64{1} << level_of(k));
    box *= 2 * std::floor(reach) + 1;
    if (box > 1000) return false;
    most[i] = static_cast<int>(reach);
  }
  for (int c = 0; c <= most[2]; ++c) {
    for (int b = c == 0 ? 0 : -most[1]; b <= most[1]; ++b) {
      for (int a = b == 0 && c == 0 ? 1 : -most[0]; a <= most[0]; ++a) {
        LatticeVector d{};
        for (size_t j = 0; j < 3; ++j) d[j] = a * basis[0][j] + b * basis[1][j] + c * basis[2][j];
        if (std::max({std::fabs(d[0]), std::fabs(d[1]), std::fabs(d[2])}) < n) visit(d);
      }
    }
  }
  return true;
}

}  // namespace

double forecast_pairs(const LatticeProjection& lattice, const Shape& k) {
  const auto n = static_cast<double>(lattice.n);
  double sum = 0;
  const bool few = for_each_short_vector(lattice, k, [&](const LatticeVector& d) {
    sum += (n - std::fabs(d[0])) * (n - std::fabs(d[1])) * (n - std::fabs(d[2]));
  });
  return few ? 2 * sum / (n * n) : std::numeric_limits<double>::infinity();
}

PairBounds bounds_on_pairs(const LatticeProjection& lattice, const Shape& k, double bar) {
  thread_local std::vector<LatticeVector> vectors;
  vectors.clear();
  if (!for_each_short_vector(lattice, k, [&](const LatticeVector& d) { vectors.push_back(d); })) return {};
  std::array<u64, 3> spacings{};
  for (size_t j = 0; j < 3; ++j) spacings[j] = std::gcd(lattice.n, u64{1} << k[j]);
  // No more points stay in all coordinates than in one, and whole places of it are at most a spacing too many.
  double rough = 0;
  for (const LatticeVector& d : vectors) {
    auto staying = static_cast<double>(lattice.n);
    for (size_t j = 0; j < lattice.order; ++j)
      staying = std::min(staying, static_cast<double>(lattice.n + spacings[j]) - std::fabs(d[j]));
    rough += 2 * staying;
  }
  if (rough < bar) return {0, static_cast<u64>(rough)};

  // By the coordinate that is left out.
  std::array<std::vector<double>, 3> in_two;
  for (size_t j = lattice.order == 3 ? 0 : 2; j < 3; ++j)
    in_two[j] = staying_in_two(lattice, k, (j + 1) % 3, (j + 2) % 3, vectors);
  if (lattice.order == 2) {
    const u64 pairs = 2 * static_cast<u64>(std::accumulate(in_two[2].begin(), in_two[2].end(), 0.0));
    return {pairs, pairs};
  }
  // By inclusion and exclusion, which lack only the points that leave in two given coordinates, or in all three.
  PairBounds bounds{0, 0};
  for (size_t v = 0; v < vectors.size(); ++v) {
    double lower = 0;
    auto upper = static_cast<double>(lattice.n);
    for (size_t j = 0; j < 3; ++j) {
      const auto in_one = static_cast<double>(spacings[j] * StayingRun(lattice.n, spacings[j], vectors[v][j]).count);
      lower = std::max(lower, in_two[(j + 1) % 3][v] + in_two[(j + 2) % 3][v] - in_one);
      upper += in_two[j][v] - in_one;
    }
    bounds.lower += 2 * static_cast<u64>(lower);
    bounds.upper += 2 * static_cast<u64>(std::min({upper, in_two[0][v], in_two[1][v], in_two[2][v]}));
  }
  return bounds;
}

std::optional<u64> pairs_by_vectors(const LatticeProjection& lattice, const Shape& k) {
  const StayingPoints staying(lattice, k);
  u64 pairs = 0;
  if (!for_each_short_vector(lattice, k, [&](const LatticeVector& d) { pairs += 2 * staying(d); })) return std::nullopt;
  return pairs;
}

}  // namespace cbs
