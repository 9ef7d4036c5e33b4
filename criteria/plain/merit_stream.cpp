#include "criteria/plain/merit_stream.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/plain/merit_stream_simd.hpp"
#include "criteria/plain/point_merits.hpp"
#include "criteria/profiles/kernel_polynomial.hpp"
#include "sequences/families/lattice.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

class SizeStream {
 public:
  SizeStream(const PAlphaSettings& settings, std::span<const u64> generators, u64 n) : n_(n) {
    const std::vector<Wide> polynomial = kernel_polynomial(settings.alpha, n);
    const LatticeShape shape(n, LatticeOrder::natural);
    for (size_t j = 0; j < generators.size(); ++j) {
      coordinates_.emplace_back(shape, generators[j]);
      polynomials_.emplace_back();
      for (const Wide& coefficient : polynomial)
        polynomials_.back().push_back(to_pair(coefficient * settings.product[j]));
    }
    for (const long double weight : settings.orders) orders_.push_back(to_pair(weight));
  }

  /// What each coordinate adds, summed over points [begin, end).
  std::vector<DoubleDouble> additions(u64 begin, u64 end, Meter& meter) const {
    std::vector<DoubleDouble> added(coordinates_.size());
    // By order from 0; for product weights, the one sum of all.
    std::vector<StreamRun> sums(orders_.size() + 1);
    std::array<u64, kStreamRun> residues{};
    StreamRun terms{};
    for (; begin < end; begin += kStreamRun) {
      const std::span<u64> run = std::span(residues).first(std::min<u64>(kStreamRun, end - begin));
      std::ranges::fill(sums, StreamRun{});
      sums[0].high.fill(1);
      for (size_t j = 0; j < added.size(); ++j) {
        coordinates_[j].numerators(begin, run);
        stream_terms(run, n_, polynomials_[j], terms);
        if (orders_.empty()) added[j] = plus(added[j], stream_products(sums[0], terms, sums[0]));
        for (size_t l = std::min(j + 1, orders_.size()); l > 0; --l)
          added[j] = plus(added[j], times(orders_[l - 1], stream_products(sums[l - 1], terms, sums[l])));
      }
      meter.add(static_cast<double>(run.size() * added.size()));
    }
    return added;
  }

 private:
  u64 n_;
  std::vector<LatticeCoordinate> coordinates_;
  std::vector<std::vector<DoubleDouble>> polynomials_;
  std::vector<DoubleDouble> orders_;
};

}  // namespace

bool can_stream(const PAlphaSettings& settings) {
  if (!settings.is_plain_lattice()) return true;
  const bool fits_doubles = std::ranges::all_of(settings.orders, [](long double weight) { return weight < 1e100; });
  return fits_doubles && (settings.alpha == 2 || settings.alpha * floor_log(2, settings.modulus()) <= 56);
}

double stream_work(const PAlphaSettings& settings) {
  return std::accumulate(settings.sizes.begin(), settings.sizes.end(), 0.0) / 2 *
         static_cast<double>(settings.product.size());
}

std::vector<std::vector<Rational>> streamed_merits(const PAlphaSettings& settings, const PointSet& lattice,
                                                   size_t threads, Meter& meter) {
  if (!settings.is_plain_lattice()) return streamed_point_merits(settings, lattice, threads, meter);
  const std::vector<u64> generators = leading_generators(lattice, settings.product.size(), settings.modulus());
  std::vector<std::vector<Rational>> merits(generators.size());
  for (const u64 n : settings.sizes) {
    const SizeStream stream(settings, generators, n);
    std::vector<Wide> sums(generators.size());
    const auto add = [&](const std::vector<DoubleDouble>& part, int copies) {
      for (size_t j = 0; j < sums.size(); ++j) sums[j] += (Wide(part[j].high) + part[j].low) * copies;
    };
    // Points k and n - k mirror each other, but for 0 and n/2. Parts are short, since a long sum would lose bits.
    const u64 half = (n + 1) / 2;
    constexpr u64 kPart = 128 * kStreamRun;
    std::vector<std::vector<DoubleDouble>> parts(64 * threads);
    for (u64 first = 0; first < half; first += parts.size() * kPart) {
      const size_t count = std::min<u64>(parts.size(), ceil_div(half - first, kPart));
      parallel_for(count, threads, [&](size_t i, size_t) {
        parts[i] = stream.additions(first + i * kPart, std::min(half, first + (i + 1) * kPart), meter);
      });
      for (size_t i = 0; i < count; ++i) add(parts[i], 2);
    }
    add(stream.additions(0, 1, meter), -1);
    if (n % 2 == 0) add(stream.additions(half, half + 1, meter), 1);
    // One coordinate's merit is 2 zeta(alpha) (gcd / n)^alpha, which past 2^30 points the sum would lose digits of.
    const u64 repeats = std::gcd(generators.front(), n);
    sums.front() = kernel_total(settings.alpha, n / repeats) * repeats * settings.product.front() *
                   (settings.orders.empty() ? 1 : settings.orders.front());
    Wide merit = 0;
    for (size_t j = 0; j < sums.size(); ++j)
      merits[j].push_back(std::max(to_rational((merit += sums[j]) / n), Rational(0)));
  }
  return merits;
}

}  // namespace cbs
